// Where this program finds its plugins and shipped graphs: beside itself, built or installed.
#pragma once

#include "command_line.h"

namespace seamline::host {

class Workspace {
 public:
  explicit Workspace(const std::vector<std::string>& plugin_paths);

  runtime::Registry& registry() { return registry_; }
  std::vector<std::string> shipped_graphs() const;
  /// The file of that name, or else the shipped graph's. Empty if there is neither.
  std::string find_graph(const std::string& name) const;
  /// Where it is installed, or the build folder.
  const std::filesystem::path& prefix() const { return prefix_; }
  std::string shipped_file(const std::string& name) const { return shipped_folder_ + "/" + name + ".xml"; }

  /// These throw BadRequest with every problem.
  graph::Graph load_graph(const std::string& name, graph::Request request,
                          const std::vector<std::string>& only = {});
  graph::Schema graph_schema(const std::string& name) const;

 private:
  std::string require_graph(const std::string& name) const;

  std::filesystem::path prefix_;
  std::string shipped_folder_;
  runtime::Registry registry_;
};

}  // namespace seamline::host
