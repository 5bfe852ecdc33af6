#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// The share of the cuts' length that lacks something, as a mean over the pieces by their area. `piece` is
/// per face. `lengths` is per piece: of its cuts that lack it, and of all.
inline double share_by_area(const Mesh& mesh, std::span<const Index> piece, std::span<const Vec2> lengths) {
  Vec2 areas{};
  for (Index face = 0; face < piece.size(); ++face) {
    const auto [lacking, all] = lengths[piece[face]];
    areas += mesh.area(face) * Vec2{lacking > 0 ? lacking / all : 0, 1};
  }
  return areas[0] / areas[1];
}

}  // namespace seamline
