#include "runtime/report.h"

#include "runtime/json.h"

namespace seamline::runtime {
namespace {

using graph::Type;

constexpr int report_version = 1;

Json seconds(double value) { return std::round(value * 1e6) / 1e6; }

Json figures(const NodeRecord& node) {
  Json json = json_numbers(node.figures);
  json.update(json_numbers(node.measures));
  for (const auto& [name, text] : node.details) json[name] = Json::parse(text);
  return json;
}

/// As JSON where that cannot be misread, else as written, with its unit.
Json parameter_value(const graph::Parameter& parameter, const graph::Value& value) {
  if (value.text.empty()) return nullptr;
  if (parameter.type == Type::boolean) return value.numbers[0] != 0;
  const bool plain = parameter.list == graph::List::no &&
                     (parameter.type == Type::integer || parameter.type == Type::number);
  return plain ? json_number(value.numbers[0]) : Json(value.text);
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

/// Adds the nodes' messages to `all` in the order of the graph, which does not depend on the threads.
std::vector<std::string> gathered(const Record& record, std::vector<std::string> NodeRecord::*member,
                                  std::vector<std::string> all) {
  for (const NodeRecord& node : record.nodes) {
    for (const std::string& text : node.*member) all.push_back(node.node->id + ": " + text);
  }
  return all;
}

}  // namespace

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
            {"measures", json_numbers(record.measures())},
            {"nodes", nodes},
            {"owned", owned}};
  if (const auto& stamp = record.stamp)
    json["stamp"] = {{"settings", stamp->settings}, {"readings", stamp->readings}, {"builds", stamp->builds}};
  return json_text(json);
}

std::string safe_in_markup(std::string_view json) {
  std::string safe;
  for (const char c : json) {
    safe += c == '<' ? "\\u003c" : c == '>' ? "\\u003e" : c == '&' ? "\\u0026" : std::string_view(&c, 1);
  }
  return safe;
}

std::string figures_json(const Record& record) {
  Json json = Json::object();
  for (const NodeRecord& node : record.nodes) json.update(figures(node));
  json["warnings"] = gathered(record, &NodeRecord::warnings, record.warnings);
  return json_text(json);
}

}  // namespace seamline::runtime
