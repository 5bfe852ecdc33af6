// Everything that the host writes as JSON.
#pragma once

#include "runtime/library.h"
#include "runtime/record.h"

namespace seamline::runtime {

/// The content of report.json.
std::string report_json(const Record& record);

/// The same JSON, without the characters that could end an element of HTML or XML.
std::string safe_in_markup(std::string_view json);

/// With a detail of this name, a node has the host end one of its files with the report.
inline constexpr const char* report_request = "seamline.report";

struct ReportRequest {
  std::string file;
  std::string then;  ///< What follows the report.
};

std::optional<ReportRequest> parse_report_request(const std::string& json);

/// With a detail of this name, a node lists the files that it has read though no parameter names them.
inline constexpr const char* further_inputs = "seamline.read";

std::optional<std::vector<std::string>> parse_further_inputs(const std::string& json);

/// Whether JSON has it without a decimal point.
bool is_count(double value);

const char* outcome_of(Status status);

/// One object with the figures and details of all nodes, and the warnings.
std::string figures_json(const Record& record);

/// `library` is empty for a graph.
std::string schema_json(const graph::Schema& schema, const std::string& library);

std::string list_json(const std::vector<const NodeType*>& types, const std::vector<graph::Schema>& graphs);

bool is_json(const char* text);

}  // namespace seamline::runtime
