#include "graph/graph.h"

#include <fmt/format.h>

#include "base/words.h"
#include "graph/draft.h"

namespace seamline::graph {
namespace {

void check_files(const std::vector<Node>& nodes, Problems& problems) {
  std::map<std::string, std::string> writers{{report_file, "the host"}};
  for (const Node& node : nodes) {
    for (const std::string& file : node.files()) {
      const auto [first, fresh] = writers.emplace(file, fmt::format("'{}'", node.id));
      if (!fresh)
        problems.add(node.place, fmt::format("node '{}': {} writes '{}' too", node.id, first->second, file));
    }
  }
  for (const Node& node : nodes) {
    for (const std::string& file : node.files()) {
      const auto inside = writers.lower_bound(file + "/");
      if (inside == writers.end() || !inside->first.starts_with(file + "/")) continue;
      problems.add(node.place,
                   fmt::format("node '{}': '{}' is the folder of '{}'", node.id, file, inside->first));
    }
  }
}

std::vector<std::string> texts_of_type(const Node& node, Type type) {
  std::vector<std::string> texts;
  for (const Parameter& parameter : node.schema->parameters) {
    const std::string& text = node.values.at(parameter.name).text;
    if (parameter.type == type && !text.empty()) texts.push_back(text);
  }
  return texts;
}

}  // namespace

std::vector<std::string> Node::files() const { return texts_of_type(*this, Type::output); }
std::vector<std::string> Node::files_read() const { return texts_of_type(*this, Type::file); }

Graph load(const Request& request, Catalog& catalog, Problems& problems) {
  Graph graph;
  graph.nodes = connect(expand(request, catalog, graph.schema, problems), problems);
  check_files(graph.nodes, problems);
  return graph;
}

void keep_only(Graph& graph, const std::vector<std::string>& files, Problems& problems) {
  std::vector<bool> needed(graph.nodes.size());
  for (const std::string& file : files) {
    std::vector<std::string> known{report_file};
    bool found = file == report_file;
    for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
      const std::vector<std::string> own = graph.nodes[i].files();
      const auto matches = [&](const std::string& pattern) { return output_matches(pattern, file); };
      if (file == report_file ? own.empty() : std::any_of(own.begin(), own.end(), matches))
        needed[i] = found = true;
      known.insert(known.end(), own.begin(), own.end());
    }
    if (!found)
      problems.add({"--only " + file}, "the graph writes no such file" + suggest(file, known, "it writes"));
  }
  for (std::size_t i = graph.nodes.size(); i-- > 0;) {
    if (!needed[i]) continue;
    for (const Wire& wire : graph.nodes[i].wires) needed[wire.from] = true;
  }
  std::vector<Node> kept;
  std::vector<std::size_t> position(graph.nodes.size());
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    if (!needed[i]) continue;
    position[i] = kept.size();
    for (Wire& wire : kept.emplace_back(std::move(graph.nodes[i])).wires) wire.from = position[wire.from];
  }
  graph.nodes = std::move(kept);
}

}  // namespace seamline::graph
