#pragma once

#include <seamline/geometry/base/edges.hpp>

namespace seamline {

/// The sides around each piece and each hole, in order, with the faces on their left. `cut` is per side, or
/// empty.
std::vector<std::vector<Index>> outline_sides(std::span<const Index> twin, std::span<const std::uint8_t> cut);

}  // namespace seamline
