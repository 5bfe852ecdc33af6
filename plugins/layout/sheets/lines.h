// Polylines in the plane.
#pragma once

#include <optional>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

using Line = std::vector<Vec2>;

/// With its first point again at the end.
inline Line closed_line(Line loop) {
  if (!loop.empty()) loop.push_back(loop[0]);
  return loop;
}

Line circle_line(const Vec2& centre, double radius);

/// Its ends and as few other points as keep it within `tolerance`, by Douglas and Peucker's method.
Line simplified(const Line& line, double tolerance);

/// The shares of the way from a to b between which that segment is in the box, if it is anywhere.
std::optional<Vec2> shares_within(const Box<2>& box, const Vec2& a, const Vec2& b);

}  // namespace seamline
