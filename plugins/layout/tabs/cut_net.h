// Flat pieces as a builder cuts them out.
#pragma once

#include "geometry/flat_triangle.h"
#include "geometry/mesh.h"

namespace seamline {

/// Its pieces may lie on top of each other.
struct CutNet {
  Mesh mesh;
  std::span<const Vec2> uv;       ///< Per corner.
  std::span<const Index> piece;   ///< Per face.
  std::vector<std::uint8_t> cut;  ///< Per side: 1 if it has a twin that lies elsewhere.

  const Vec2& from(Index side) const { return uv[side]; }
  const Vec2& to(Index side) const { return uv[next_side(side)]; }
  double length(Index side) const { return norm(to(side) - from(side)); }
  Vec2 along(Index side) const {
    return length(side) > 0 ? (1 / length(side)) * (to(side) - from(side)) : Vec2{1, 0};
  }
  FlatTriangle corners(Index face) const { return {uv[3 * face], uv[3 * face + 1], uv[3 * face + 2]}; }

  std::vector<double> lengths() const {
    std::vector<double> all;
    for (Index side = 0; side < uv.size(); ++side) all.push_back(length(side));
    return all;
  }
};

}  // namespace seamline
