// The directions in which a piece may be laid into a rectangle.
#pragma once

#include <span>
#include <vector>

#include "geometry/vec.h"

namespace seamline {

enum class Turns { any, quarter, half, never };

/// The box of the points in the frame of `axis`.
Box<2> box_along(std::span<const Vec2> points, const Vec2& axis);

/// Unit vectors in the piece that may become x, whether or not it then fits. If it fits `room` in any allowed
/// direction, it does in one of these. Turns::any gives about `count` of them, which is a multiple of 4.
/// `hull` is convex, counter-clockwise and not empty.
std::vector<Vec2> directions_to_try(std::span<const Vec2> hull, const Vec2& room, Turns turns, int count);

}  // namespace seamline
