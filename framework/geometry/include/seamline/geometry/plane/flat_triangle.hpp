// Single triangles in the plane, counter-clockwise.
#pragma once

#include <seamline/geometry/vec.hpp>

namespace seamline {

using FlatTriangle = std::array<Vec2, 3>;

/// Whether `b` reaches no more than `depth` past one of the sides of `a`.
inline bool lies_outside(const FlatTriangle& a, const FlatTriangle& b, double depth) {
  for (int k = 0, before = 2; k < 3; before = k++) {
    const Vec2 side = a[k] - a[before];
    const double reach =
        std::max(std::max(cross(side, b[0] - a[k]), cross(side, b[1] - a[k])), cross(side, b[2] - a[k]));
    if (reach <= 0 || reach * reach <= depth * depth * dot(side, side)) return true;
  }
  return false;
}

/// Whether they reach into each other by more than `depth`.
inline bool overlap(const FlatTriangle& a, const FlatTriangle& b, double depth) {
  return !lies_outside(a, b, depth) && !lies_outside(b, a, depth);
}

}  // namespace seamline
