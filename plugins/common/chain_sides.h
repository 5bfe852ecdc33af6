#pragma once

#include <map>

#include <seamline/geometry/paths/polylines.hpp>

namespace seamline {

/// Finds the sides that a chain of marked edges runs along.
class ChainSides {
 public:
  /// `marked` is per side, and set on both of an edge.
  ChainSides(const Mesh& mesh, std::span<const std::uint8_t> marked) {
    for (Index side = 0; side < marked.size(); ++side) {
      if (marked[side] != 0) between_[{tail(mesh.triangles, side), head(mesh.triangles, side)}] = side;
    }
  }

  std::vector<Index> of(const Chain& chain) const {
    std::vector<Index> sides;
    for (std::size_t i = 1; i < chain.size(); ++i) sides.push_back(between_.at({chain[i - 1], chain[i]}));
    return sides;
  }

 private:
  std::map<std::pair<Index, Index>, Index> between_;
};

}  // namespace seamline
