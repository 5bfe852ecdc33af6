// Where a piece lies over itself.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

using FacePair = std::array<Index, 2>;

/// The faces with a corner on the outline of one piece that reach into each other. A disk without flipped
/// faces overlaps only if there are some, also where its outline crosses itself just at vertices. Different
/// pieces may lie on each other in `uv`.
std::vector<FacePair> find_overlaps(std::span<const Index> twin, std::span<const std::uint8_t> seam,
                                    std::span<const Vec2> uv);

}  // namespace seamline
