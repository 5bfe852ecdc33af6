#include "runtime/stamp.h"

#include "runtime/stored_report.h"

namespace seamline::runtime {
namespace {

std::string readings_digest(const Record& record) {
  Digest digest;
  for (const NodeRecord& entry : record.nodes) {
    if (entry.node->is_reader()) digest.add(entry.reading);
  }
  return digest.text();
}

}  // namespace

std::string settings_digest(const graph::Graph& graph, const RunOptions& options) {
  Digest digest;
  digest.add(graph.schema.name).add(options.seed).add(std::to_string(options.time_limit));
  for (const graph::Node& node : graph.nodes) {
    digest.add(node.id).add(node).add(node.wires.size());
    for (const graph::Wire& wire : node.wires) digest.add(wire.port).add(wire.from);
  }
  return digest.text();
}

std::optional<Stamp> stamp_of(const Record& record, std::string settings, Registry& registry) {
  std::set<std::string> types;
  for (const NodeRecord& entry : record.nodes) {
    if (entry.read_more && !entry.node->is_reader()) return {};
    types.insert(entry.node->schema->name);
    types.insert(entry.called.begin(), entry.called.end());
  }
  return Stamp{std::move(settings), readings_digest(record), builds_of(types, registry)};
}

bool is_up_to_date(const graph::Graph& graph, Registry& registry, const RunOptions& options) {
  const std::optional<StoredReport> report = read_report(options.folder);
  if (!report || !report->stamp || report->stamp->settings != settings_digest(graph, options) ||
      !are_current(report->stamp->builds, registry))
    return false;
  for (const std::string& name : report->files) {
    const auto file = report->owned.find(name);
    if (file == report->owned.end() || !file->second.is_at(std::filesystem::path(options.folder) / name))
      return false;
  }
  graph::Graph readers;
  std::copy_if(graph.nodes.begin(), graph.nodes.end(), std::back_inserter(readers.nodes),
               [](const graph::Node& node) { return node.is_reader(); });
  Observer deaf;
  Runner runner(readers, registry, {.seed = options.seed, .threads = options.threads, .stamped = true}, deaf);
  runner.run();
  const Record record = runner.finish();
  return record.stamp && record.stamp->readings == report->stamp->readings;
}

}  // namespace seamline::runtime
