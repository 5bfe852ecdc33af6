// The directions in which a piece may be laid into a rectangle.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <seamline/geometry/plane/calipers.hpp>

namespace seamline {

enum class Turns { any, quarter, half, never };

/// The direction that more than half of an outline runs along or across, as that of a box's net, if there is
/// one.
std::optional<Vec2> square_axis(std::span<const Vec2> outline);

/// Unit vectors in the piece that may become x, whether or not it then fits. If it fits `room` in any allowed
/// direction, it does in one of these. Turns::any gives about `count` of them, which is a multiple of 4.
/// `hull` is convex, counter-clockwise and not empty.
std::vector<Vec2> directions_to_try(std::span<const Vec2> hull, const Vec2& room, Turns turns, int count);

}  // namespace seamline
