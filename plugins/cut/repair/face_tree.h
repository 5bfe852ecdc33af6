#pragma once

#include "cut/repair/piece_graph.h"

namespace seamline::cutting {

/// The faces of a piece, joined across the edges that are on no shortest path. If those start from the whole
/// outline, the cut through a link and along the paths at its ends takes off just the faces below it.
struct FaceTree {
  FaceTree(const Piece& piece, const ShortestPaths& paths) : place(piece.chart.faces.size(), none) {
    std::vector<std::array<Index, 3>> stack{{0, none, none}};
    while (!stack.empty()) {
      const auto [own, above, edge] = stack.back();
      stack.pop_back();
      if (place[own] != none) continue;
      place[own] = size();
      face.push_back(own);
      parent.push_back(above);
      link.push_back(edge);
      for (Index side = 3 * own; side < 3 * own + 3; ++side) {
        const Index across = piece.edge_of[side];
        if (across != none && across != edge && !piece.graph.is_on(paths, across))
          stack.push_back({piece.chart.twin[side] / 3, place[own], across});
      }
    }
    end.resize(size());
    for (Index i = size(); i-- > 0;) {
      end[i] = std::max(end[i], i + 1);
      if (i > 0) end[parent[i]] = std::max(end[parent[i]], end[i]);
    }
  }

  Index size() const { return static_cast<Index>(face.size()); }
  Index common_ancestor(Index a, Index b) const {
    while (b < a || b >= end[a]) a = parent[a];
    return a;
  }

  std::vector<Index> place;  ///< Per face of the chart. All others are per place.
  std::vector<Index> face;
  std::vector<Index> parent;
  std::vector<Index> link;  ///< The edge to the parent.
  std::vector<Index> end;   ///< The places below one follow it, up to this.
};

}  // namespace seamline::cutting
