// Limits that several nodes in a row have missed, of which the user is told once.
#pragma once

#include "runtime/record.h"

namespace seamline::runtime {

/// The detail by which a node says what its next miss is about: a JSON list of the subject and any advice.
inline constexpr std::string_view limit_detail = "seamline.limit";

class Misses {
 public:
  explicit Misses(const graph::Graph& graph) : graph_(graph), nodes_(graph.nodes.size()) {}

  /// Whether the event is that detail, or the miss that follows it. Those are kept for deliver().
  bool takes(std::size_t node, const sl_event& event);

  /// For the nodes in the graph's order. A miss that is no news becomes a note of the entry. Returns the
  /// others, each with the first advice whose flag the graph has.
  std::vector<std::string> deliver(std::size_t node, bool counts, NodeRecord& entry);

 private:
  struct Miss {
    std::string subject;
    std::string text;
    std::string advice;
  };
  struct Said {
    std::optional<Miss> announced;
    std::vector<Miss> misses;
    std::set<std::string> subjects;  ///< Its own, and those of all nodes that it depends on.
  };

  std::optional<Miss> parse(const char* json) const;

  const graph::Graph& graph_;
  std::vector<Said> nodes_;
};

}  // namespace seamline::runtime
