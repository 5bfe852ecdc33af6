// Closed polygons in the plane. The last point joins the first.
#pragma once

#include <span>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// Positive if counter-clockwise.
double signed_area(std::span<const Vec2> polygon);

/// Entry i runs from point i to the next.
std::vector<double> side_lengths(std::span<const Vec2> polygon);

/// Half of each of the two sides at a point.
std::vector<double> dual_lengths(std::span<const double> lengths);

/// The exterior angle at each point.
std::vector<double> turning_angles(std::span<const Vec2> polygon);

/// The unit direction of each side, the first along x.
std::vector<Vec2> side_directions(std::span<const double> turning);

/// The points of a walk from the origin, one more than it has sides.
std::vector<Vec2> walk(std::span<const double> lengths, std::span<const Vec2> directions);

/// A way to bend a polygon that keeps its total turning: more at one point, less at another.
struct Bend {
  std::size_t more;
  std::size_t less;  ///< Or the number of points: then the other bends of this kind make up for it.
  double weight;
};

/// The closed polygon with these sides that takes the least bending from `turning`, by Newton's method.
/// Empty if that finds none.
std::vector<Vec2> close_by_bending(std::span<const double> lengths, std::vector<double> turning,
                                   std::span<const Bend> bends);

/// Solves [m0 m1; m1 m2] x = right.
inline Vec2 solve_symmetric(const Vec3& m, const Vec2& right) {
  return (1 / (m[0] * m[2] - m[1] * m[1])) *
         Vec2{m[2] * right[0] - m[1] * right[1], m[0] * right[1] - m[1] * right[0]};
}

/// Whether the segment from a to b and that from c to d have a point in common.
bool segments_meet(const Vec2& a, const Vec2& b, const Vec2& c, const Vec2& d);

/// Whether no two sides meet, other than neighbours in their common point.
bool is_simple(std::span<const Vec2> polygon);

/// Counter-clockwise, without points in the middle of sides.
std::vector<Vec2> convex_hull(std::vector<Vec2> points);

}  // namespace seamline
