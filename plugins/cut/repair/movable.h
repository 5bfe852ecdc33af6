// The seams that a search may close or move.
#pragma once

#include <map>

#include <seamline/geometry/paths/polylines.hpp>
#include "cut/repair/pieces.h"

namespace seamline::cutting {

class MovableSeams {
 public:
  explicit MovableSeams(const Seamed& seamed, std::span<const Index> pinned = {}) {
    const Mesh& mesh = seamed.mesh;
    std::vector<std::uint8_t> movable(seamed.seam.size());
    std::vector<std::uint8_t> stops(mesh.positions.size());
    for (const Index v : pinned) stops[v] = 1;
    for (Index side = 0; side < movable.size(); ++side) {
      const Index from = tail(mesh.triangles, side);
      if (mesh.twin[side] == none || (!seamed.kept.empty() && seamed.kept[side] != 0)) {
        stops[from] = 1;
      } else if (seamed.seam[side] != 0) {
        movable[side] = 1;
        sides_[{from, head(mesh.triangles, side)}] = side;
      }
    }
    chains_ = chain_seams(mesh, movable, stops);
  }

  /// They end at tips, forks, boundaries, kept seams and the `pinned` vertices.
  std::span<const Chain> chains() const { return chains_; }
  Index side(Index from, Index to) const { return sides_.at({from, to}); }

 private:
  std::map<std::pair<Index, Index>, Index> sides_;
  std::vector<Chain> chains_;
};

}  // namespace seamline::cutting
