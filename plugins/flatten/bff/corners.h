#pragma once

#include <span>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// The positions of `count` points of a counter-clockwise outline that span about the largest polygon:
/// its own corners if it has some, and evenly spread points if it is round.
std::vector<std::size_t> choose_corners(std::span<const Vec2> outline, std::size_t count);

}  // namespace seamline
