// Triangles for polygons. They name points by their position in the polygon, and turn the same way.
#pragma once

#include <span>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// The constrained Delaunay triangulation of a counter-clockwise polygon, which may be concave, and may
/// reach holes along doubled sides. One that crosses itself still gets its n - 2 triangles.
std::vector<Triangle> triangulate(std::span<const Vec2> polygon);

/// In radians: a polygon whose triangles lean by more than this is twisted. Rounding stays far below.
inline constexpr double least_twist = pi / 180;

/// The same for a polygon in space, as seen along its mean normal. But the shape of a twisted one lies in its
/// diagonals, so a small one gets the fan from its first corner that other programs show, unless that leaves
/// the outline, or folds over and other diagonals fold by less than half as much. So does any quad.
/// Overwrites `triangles`.
void triangulate(std::span<const Vec3> polygon, std::vector<Triangle>& triangles);

/// The mean normal, as long as twice the area that is seen along it.
Vec3 polygon_normal(std::span<const Vec3> polygon);

/// With points added inside, so that triangles start at the size of the sides and grow inwards.
std::vector<Triangle> triangulate_evenly(std::vector<Vec2>& points);

}  // namespace seamline
