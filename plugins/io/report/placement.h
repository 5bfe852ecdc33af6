// Where the page shows each sheet. Side by side, many pages would be a thin strip on a screen.
#pragma once

#include <span>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// For each box of x, y, width and height: the shift that puts it in rows, in the order of reading.
std::vector<Vec2> shifts_into_rows(std::span<const Vec<4>> sheets);

}  // namespace seamline
