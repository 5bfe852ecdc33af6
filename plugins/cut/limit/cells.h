// A coarse copy of a graph: the cells round some of its nodes. Each has the exact area and curvature of its
// nodes.
#pragma once

#include <optional>
#include "cut/repair/cut.h"

namespace seamline::cutting::limit {

class Cells {
 public:
  /// About `count` cells, which are smaller where the piece is curved. A graph that has no more nodes is
  /// copied.
  Cells(const PieceGraph& fine, Index count);

  const PieceGraph& graph() const { return graph_; }

  /// The shortest cut of the fine graph that passes through the same cells, in the same way.
  Cut refined(const Cut& coarse) const;

 private:
  void choose_centres(std::span<const Index> order, std::span<const double> radii);
  void sum_up();
  void connect();
  void level_conductances();
  void add_prices();

  const PieceGraph& priced_;
  std::optional<PieceGraph> plain_;  ///< Without its prices, if it has any: cells go by true distances.
  const PieceGraph& fine_;
  ShortestPaths paths_;  ///< To the centres.
  std::vector<Index> centres_;
  std::vector<Index> cell_of_;
  PieceGraph graph_;
  std::vector<Index> crossings_;  ///< Per coarse edge: the fine one between its cells.
};

}  // namespace seamline::cutting::limit
