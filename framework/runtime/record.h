// What a run leaves behind besides its files.
#pragma once

#include "graph/graph.h"

namespace seamline::runtime {

/// The values are exit statuses.
enum class Status { done = 0, failed = 1, bad_request = 2, refused = 3, missed = 4, interrupted = 130 };

struct NodeRecord {
  enum class State { waiting, running, done, failed, cancelled };

  const graph::Node* node = nullptr;
  State state = State::waiting;
  double seconds = 0;
  std::map<std::string, double> figures;
  std::map<std::string, double> measures;
  std::map<std::string, std::string> details;  ///< JSON
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  std::vector<std::string> missed;
};

struct Record {
  Status status = Status::done;
  std::string graph;
  std::string input;
  std::uint64_t seed = 0;
  double seconds = 0;
  std::vector<NodeRecord> nodes;
  std::vector<std::string> warnings;  ///< The host's own.
  std::vector<std::string> errors;
  std::vector<std::string> files;

  /// Where nodes give the same measure, the later one in the graph counts.
  std::map<std::string, double> measures() const {
    std::map<std::string, double> all;
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node)
      all.insert(node->measures.begin(), node->measures.end());
    return all;
  }
};

}  // namespace seamline::runtime
