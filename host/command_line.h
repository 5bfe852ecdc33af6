#pragma once

#include <variant>

#include "amounts.h"
#include "graph/graph.h"
#include "runtime/runner.h"

namespace seamline::host {

/// Where a run is ended by force. 0: nowhere.
struct Limits {
  double seconds = 0;
  double bytes = 0;
};

struct Shard {
  std::size_t number = 1;
  std::size_t count = 1;
};

/// The private command with which a batch runs one mesh.
inline constexpr const char* job_command = "batch-job";

struct CommandLine {
  std::string command;
  std::string name;                ///< The graph, the node type, or the new plugin.
  std::vector<std::string> paths;  ///< What `batch` or `merge` is to take.
  graph::Request request;
  runtime::RunOptions options;
  std::vector<std::string> only;
  std::vector<std::string> plugin_paths;
  std::string help;  ///< The command's flags, if help on a graph is asked for.
  Limits limits;
  std::size_t jobs = 0;  ///< 0: one per core.
  std::optional<Shard> shard;
  std::string kind = "flatten";
  bool json = false;
  bool dot = false;
  bool quiet = false;
};

/// An exit status instead, if help, the version or an error has been printed.
std::variant<CommandLine, runtime::Status> parse_command_line(std::vector<std::string> words);

/// The words of the job_command that gives `line`.
std::vector<std::string> job_words(const CommandLine& line);

}  // namespace seamline::host
