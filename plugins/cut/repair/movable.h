// The seams that a search may close or move.
#pragma once

#include <map>

#include <seamline/geometry/paths/polylines.hpp>

namespace seamline::cutting {

class MovableSeams {
 public:
  /// `kept` marks the sides that must stay cut, and may be empty.
  MovableSeams(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const std::uint8_t> kept)
      : stops_(mesh.positions.size()), degrees_(mesh.positions.size()) {
    std::vector<std::uint8_t> movable(seam.size());
    for (Index side = 0; side < seam.size(); ++side) {
      const Index from = tail(mesh.triangles, side);
      if (mesh.twin[side] == none || (!kept.empty() && kept[side] != 0)) {
        stops_[from] = 1;
      } else if (seam[side] != 0) {
        movable[side] = 1;
        ++degrees_[from];
        sides_[{from, head(mesh.triangles, side)}] = side;
      }
    }
    chains_ = chain_seams(mesh, movable, stops_);
  }

  /// They end at tips, forks, boundaries and kept seams.
  std::span<const Chain> chains() const { return chains_; }
  Index side(Index from, Index to) const { return sides_.at({from, to}); }
  bool is_tip(Index v) const { return degrees_[v] == 1 && stops_[v] == 0; }

 private:
  std::vector<std::uint8_t> stops_;
  std::vector<int> degrees_;
  std::map<std::pair<Index, Index>, Index> sides_;
  std::vector<Chain> chains_;
};

}  // namespace seamline::cutting
