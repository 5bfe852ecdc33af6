#pragma once

#include <span>
#include <string>

#include <seamline/geometry/base/edges.hpp>
#include <seamline/geometry/vec.hpp>

namespace seamline {

/// A triangle mesh whose arrays belong to someone else.
struct Mesh {
  std::span<const Vec3> positions;
  std::span<const Triangle> triangles;
  std::span<const Index> twin;     ///< From find_twins().
  std::span<const Index> numbers;  ///< What the user calls each vertex, or 0. If empty: its index plus 1.

  Index number(Index vertex) const { return numbers.empty() ? vertex + 1 : numbers[vertex]; }
  const Vec3& corner(Index side) const { return positions[tail(triangles, side)]; }
  double length(Index side) const { return norm(corner(next_side(side)) - corner(side)); }

  /// As long as twice the face's area.
  Vec3 normal(std::size_t face) const {
    const Triangle& t = triangles[face];
    return cross(positions[t[1]] - positions[t[0]], positions[t[2]] - positions[t[0]]);
  }
  double area(std::size_t face) const { return norm(normal(face)) / 2; }
  Vec3 centre(Index face) const {
    return (1.0 / 3) * (corner(3 * face) + corner(3 * face + 1) + corner(3 * face + 2));
  }

  /// Where the corner across from `side` lies when its face is laid flat, with that side from `from` to `to`.
  Vec2 apex(Index side, const Vec2& from, const Vec2& to) const {
    const Vec3 base = corner(next_side(side)) - corner(side);
    const Vec3 arm = corner(previous_side(side)) - corner(side);
    const Vec2 way = (1 / dot(base, base)) * (to - from);
    return from + dot(base, arm) * way + norm(cross(base, arm)) * quarter_turn(way);
  }

  /// The box around the vertices that faces use.
  Box<3> bounds() const {
    Box<3> box;
    for (const Triangle& t : triangles) {
      for (const Index v : t) box.add(positions[v]);
    }
    return box;
  }
};

/// A face with less than this share of the mean area has none to speak of, and so no shape or orientation.
inline constexpr double empty_face_share = 1e-9;

/// Twice the signed area of a face in the plane, given 2D coordinates per corner.
inline double flat_orientation(std::span<const Vec2> uv, std::size_t face) {
  return orient(uv[3 * face], uv[3 * face + 1], uv[3 * face + 2]);
}

}  // namespace seamline
