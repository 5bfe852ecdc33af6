#include <fmt/format.h>

#include "graph/graph.h"

namespace seamline::graph {
namespace {

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
  }
  return result;
}

}  // namespace

std::string to_dot(const Graph& graph) {
  std::string dot = fmt::format("digraph \"{}\" {{\n  node [shape=box];\n", escaped(graph.schema.name));
  for (const Node& node : graph.nodes) {
    std::string label = node.id == node.schema->name ? node.id : node.id + "\\n" + node.schema->name;
    for (const std::string& file : node.files()) label += "\\n" + escaped(file);
    dot += fmt::format("  \"{}\" [label=\"{}\"];\n", node.id, label);
    for (const Wire& wire : node.wires) {
      const Node& from = graph.nodes[wire.from];
      const std::string stage = from.output == Stage::same ? "" : name_of(from.output);
      dot += fmt::format("  \"{}\" -> \"{}\" [label=\"{}{}\"];\n", from.id, node.id,
                         wire.port == "in" ? "" : wire.port + ": ", stage);
    }
  }
  return dot + "}\n";
}

}  // namespace seamline::graph
