#pragma once

#include <variant>

#include "graph/graph.h"
#include "runtime/runner.h"

namespace seamline::host {

struct CommandLine {
  std::string command;
  std::string name;  ///< The graph, or the node type.
  graph::Request request;
  runtime::RunOptions options;
  std::vector<std::string> only;
  std::vector<std::string> plugin_paths;
  std::string help;  ///< The flags of `run`, if help on a graph is asked for.
  bool json = false;
  bool dot = false;
  bool quiet = false;
};

/// An exit status instead, if help, the version or an error has been printed.
std::variant<CommandLine, runtime::Status> parse_command_line(std::vector<std::string> words);

}  // namespace seamline::host
