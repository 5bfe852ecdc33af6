// Boxes around points in the plane, at any angle. A hull is what convex_hull() gives.
#pragma once

#include <span>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// The box of the points in the frame of `axis`.
Box<2> box_along(std::span<const Vec2> points, const Vec2& axis);

/// The unit direction of the longer side of the smallest box around a convex hull.
Vec2 smallest_box_axis(std::span<const Vec2> hull);

/// The axis at which the larger of the box's two shares of `room` is least. The hull is not empty.
Vec2 best_fit_axis(std::span<const Vec2> hull, const Vec2& room);

}  // namespace seamline
