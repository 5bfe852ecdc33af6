#include "workspace.h"

#include <fmt/format.h>

#include <filesystem>

#include "base/words.h"
#include "console.h"
#include "graph/document.h"

namespace seamline::host {

namespace fs = std::filesystem;

Workspace::Workspace(const std::vector<std::string>& plugin_paths)
    : prefix_(fs::read_symlink("/proc/self/exe").parent_path().parent_path()),
      shipped_folder_(prefix_ / "share/seamline/graphs") {
  const std::string built_in = (prefix_ / "lib/seamline").string();
  if (!registry_.add_path(built_in))
    print_warning(built_in + ": the folder of the built-in plugins is missing");
  for (const std::string& path : plugin_paths) {
    if (!registry_.add_path(path))
      throw BadRequest(fmt::format("--plugin-path: the folder or library '{}' is missing", path));
  }
  const char* variable = std::getenv("SEAMLINE_PLUGIN_PATH");
  for (const std::string& path : split(variable != nullptr ? variable : "", ":")) {
    if (!registry_.add_path(path))
      print_warning(fmt::format("SEAMLINE_PLUGIN_PATH: the folder or library '{}' is missing", path));
  }
}

std::vector<std::string> Workspace::shipped_graphs() const {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(shipped_folder_, ignored)) {
    if (entry.path().extension() == ".xml") names.push_back(entry.path().stem().string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::string Workspace::find_graph(const std::string& name) const {
  std::error_code ignored;
  if (fs::exists(name, ignored) && !fs::is_directory(name, ignored)) return name;
  return graph::is_name(name) && fs::is_regular_file(shipped_file(name), ignored) ? shipped_file(name) : "";
}

std::string Workspace::require_graph(const std::string& name) const {
  std::string file = find_graph(name);
  if (!file.empty()) return file;
  throw BadRequest(
      fmt::format("{}: there is no such file or shipped graph{}", name,
                  suggest(fs::path(name).stem().string(), shipped_graphs(), "the shipped graphs are")));
}

graph::Graph Workspace::load_graph(const std::string& name, graph::Request request,
                                   const std::vector<std::string>& only) {
  request.file = require_graph(name);
  request.shipped_folder = shipped_folder_;
  graph::Problems problems;
  graph::Graph graph = graph::load(request, registry_, problems);
  if (!only.empty() && problems.empty()) graph::keep_only(graph, only, problems);
  if (!problems.empty()) throw BadRequest(join(problems.lines(), "\n"));
  return graph;
}

graph::Schema Workspace::graph_schema(const std::string& name) const {
  graph::Problems problems;
  const auto document = graph::read_document(require_graph(name), problems);
  if (!document || !problems.empty()) throw BadRequest(join(problems.lines(), "\n"));
  return document->schema;
}

}  // namespace seamline::host
