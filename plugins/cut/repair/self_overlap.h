// Where a piece lies over itself.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

using FacePair = std::array<Index, 2>;

/// Which faces count as being at the outline. Outlines on a grid can cross just at their vertices, and that
/// shows only by the corners.
enum class Outer { by_edge, by_corner };

/// The faces at the outline of one piece that reach into each other. A disk without flipped faces overlaps
/// only if there are some. Different pieces may lie on each other in `uv`.
std::vector<FacePair> find_overlaps(std::span<const Index> twin, std::span<const std::uint8_t> seam,
                                    std::span<const Vec2> uv, Outer outer = Outer::by_edge);

}  // namespace seamline
