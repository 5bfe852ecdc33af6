#include "runtime/report.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace seamline::runtime {
namespace {

using Json = nlohmann::ordered_json;
using graph::Type;

constexpr int report_version = 1;

std::string dumped(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json number(double value) { return is_count(value) ? Json(static_cast<std::int64_t>(value)) : Json(value); }

Json seconds(double value) { return std::round(value * 1e6) / 1e6; }

Json numbers(const std::map<std::string, double>& values) {
  Json json = Json::object();
  for (const auto& [name, value] : values) json[name] = number(value);
  return json;
}

Json figures(const NodeRecord& node) {
  Json json = numbers(node.figures);
  json.update(numbers(node.measures));
  for (const auto& [name, text] : node.details) json[name] = Json::parse(text);
  return json;
}

/// As JSON where that cannot be misread, else as written, with its unit.
Json parameter_value(const graph::Parameter& parameter, const graph::Value& value) {
  if (value.text.empty()) return nullptr;
  if (parameter.type == Type::boolean) return value.numbers[0] != 0;
  const bool plain = parameter.list == graph::List::no &&
                     (parameter.type == Type::integer || parameter.type == Type::number);
  return plain ? number(value.numbers[0]) : Json(value.text);
}

Json node_entry(const NodeRecord& record, const Record& run) {
  constexpr std::array<const char*, 5> states{"skipped", "cancelled", "done", "failed", "cancelled"};
  const graph::Node& node = *record.node;
  Json parameters = Json::object();
  for (const graph::Parameter& p : node.schema->parameters)
    parameters[p.name] = parameter_value(p, node.values.at(p.name));
  Json inputs = Json::array();
  for (const graph::Wire& wire : node.wires)
    inputs.push_back({{"port", wire.port}, {"from", run.nodes[wire.from].node->id}});
  Json entry{{"id", node.id},
             {"type", node.schema->name},
             {"state", states.at(static_cast<std::size_t>(record.state))},
             {"inputs", inputs},
             {"parameters", parameters},
             {"seconds", seconds(record.seconds)},
             {"figures", figures(record)},
             {"notes", record.notes}};
  if (record.cached) entry["cached"] = true;
  return entry;
}

/// In the order of the graph, so that it does not depend on the threads.
std::vector<std::string> gathered(const Record& record, std::vector<std::string> NodeRecord::*member,
                                  std::vector<std::string> all) {
  for (const NodeRecord& node : record.nodes) {
    for (const std::string& text : node.*member) all.push_back(node.node->id + ": " + text);
  }
  return all;
}

Json schema_entry(const graph::Schema& schema, const std::string& library) {
  Json json{{"name", schema.name}, {"help", schema.help}};
  if (!library.empty()) {
    json["kind"] = name_of(schema.kind);
    json["library"] = library;
    json["output"] = schema.output == Stage::nothing ? Json() : Json(graph::name_of(schema.output));
  }
  Json& ports = json["ports"] = Json::array();
  for (const graph::Port& p : schema.ports) {
    ports.push_back({{"name", p.name},
                     {"stage", graph::name_of(p.stage)},
                     {"optional", p.optional},
                     {"many", p.many},
                     {"help", p.help}});
  }
  Json& parameters = json["parameters"] = Json::array();
  for (const graph::Parameter& p : schema.parameters) {
    Json& entry = parameters.emplace_back(
        Json{{"name", p.name}, {"type", name_of(p.type)}, {"required", !p.fallback}, {"help", p.help}});
    if (p.fallback && !p.fallback->empty()) entry["default"] = *p.fallback;
    if (p.list != graph::List::no) entry["list"] = name_of(p.list);
    if (!p.minimum.empty()) entry["min"] = p.minimum;
    if (!p.maximum.empty()) entry["max"] = p.maximum;
    if (!p.choices.empty()) entry["choices"] = p.choices;
  }
  return json;
}

}  // namespace

bool is_count(double value) { return std::abs(value) < 1e15 && value == std::trunc(value); }

const char* outcome_of(Status status) {
  if (status == Status::done) return "done";
  if (status == Status::missed) return "missed";
  if (status == Status::refused) return "refused";
  return status == Status::interrupted ? "interrupted" : "failed";
}

std::string report_json(const Record& record) {
  Json nodes = Json::array();
  for (const NodeRecord& node : record.nodes) nodes.push_back(node_entry(node, record));
  Json owned = Json::array();
  for (const auto& [name, file] : record.owned)
    owned.push_back(
        {{"name", name}, {"checksum", file.checksum}, {"sheet", file.sheet}, {"report_at", file.report_at}});
  Json json{{"version", report_version},
            {"status", static_cast<int>(record.status)},
            {"outcome", outcome_of(record.status)},
            {"graph", record.graph},
            {"input", record.input},
            {"seed", record.seed},
            {"seconds", seconds(record.seconds)},
            {"errors", record.errors},
            {"missed", gathered(record, &NodeRecord::missed, {})},
            {"warnings", gathered(record, &NodeRecord::warnings, record.warnings)},
            {"files", record.files},
            {"measures", numbers(record.measures())},
            {"nodes", nodes},
            {"owned", owned}};
  if (const auto& stamp = record.stamp)
    json["stamp"] = {{"settings", stamp->settings}, {"readings", stamp->readings}, {"builds", stamp->builds}};
  return dumped(json);
}

std::string safe_in_markup(std::string_view json) {
  std::string safe;
  for (const char c : json) {
    safe += c == '<' ? "\\u003c" : c == '>' ? "\\u003e" : c == '&' ? "\\u0026" : std::string_view(&c, 1);
  }
  return safe;
}

std::optional<ReportRequest> parse_report_request(const std::string& json) {
  try {
    const Json request = Json::parse(json);
    return ReportRequest{request.at("file"), request.value("then", "")};
  } catch (const Json::exception&) {
    return {};
  }
}

std::optional<std::vector<std::string>> parse_further_inputs(const std::string& json) {
  try {
    return Json::parse(json).get<std::vector<std::string>>();
  } catch (const Json::exception&) {
    return {};
  }
}

std::string figures_json(const Record& record) {
  Json json = Json::object();
  for (const NodeRecord& node : record.nodes) json.update(figures(node));
  json["warnings"] = gathered(record, &NodeRecord::warnings, record.warnings);
  return dumped(json);
}

std::string schema_json(const graph::Schema& schema, const std::string& library) {
  return dumped(schema_entry(schema, library));
}

std::string list_json(const std::vector<const NodeType*>& types, const std::vector<graph::Schema>& graphs) {
  Json json{{"nodes", Json::array()}, {"graphs", Json::array()}};
  for (const NodeType* type : types) json["nodes"].push_back(schema_entry(type->schema, type->library));
  for (const graph::Schema& schema : graphs) json["graphs"].push_back(schema_entry(schema, ""));
  return dumped(json);
}

bool is_json(const char* text) { return Json::accept(text); }

}  // namespace seamline::runtime
