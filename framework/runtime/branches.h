// Which nodes have a part in the result, where a node takes several inputs and sets some aside.
#pragma once

#include "graph/graph.h"

namespace seamline::runtime {

class Branches {
 public:
  enum class Fate { counts, open, set_aside };

  explicit Branches(const graph::Graph& graph);

  /// A node is set aside if all that read its result have set it aside, or are set aside themselves. It is
  /// open while that may still happen.
  Fate fate(std::size_t node) const { return fates_[node]; }

  /// For a node that is done. If its first port takes many, and its figure "seamline.chosen" names one of the
  /// inputs there, from 1, it sets the others aside. Returns whether any fate may have changed.
  bool decide(std::size_t node, const std::map<std::string, double>& figures);

 private:
  void update();

  const graph::Graph& graph_;
  std::vector<std::vector<Fate>> wires_;  ///< Per node.
  std::vector<Fate> fates_;
};

}  // namespace seamline::runtime
