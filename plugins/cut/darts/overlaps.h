// Finding where a piece overlaps itself, and dividing it so that it does not.
#pragma once

#include "cut/darts/paths.h"

namespace seamline {

using FacePair = std::array<Index, 2>;

/// The faces on the outline of one piece that reach into each other. A disk without flipped faces overlaps
/// only if there are some. Different pieces may lie on each other in `uv`.
std::vector<FacePair> find_overlaps(std::span<const Index> twin, std::span<const std::uint8_t> seam,
                                    std::span<const Vec2> uv);

/// One crossing for each of a few short cuts that part all these pairs, and leave no needlessly small piece.
/// The pieces must be disks.
std::vector<Index> parting_cuts(const CuttingPaths& paths, std::span<const FacePair> pairs);

}  // namespace seamline
