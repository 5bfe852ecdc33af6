// Everything that the host writes as JSON.
#pragma once

#include "runtime/library.h"
#include "runtime/record.h"

namespace seamline::runtime {

/// The content of report.json.
std::string report_json(const Record& record);

/// One object with the figures and details of all nodes, and the warnings.
std::string figures_json(const Record& record);

/// `library` is empty for a graph.
std::string schema_json(const graph::Schema& schema, const std::string& library);

std::string list_json(const std::vector<const NodeType*>& types, const std::vector<graph::Schema>& graphs);

bool is_json(const char* text);

}  // namespace seamline::runtime
