// Adds cuts to a surface, as chains of edges.
#pragma once

#include <seamline/geometry/paths/polylines.hpp>
#include <seamline/geometry/shape/symmetry.hpp>
#include "common/adapter.h"

namespace seamline {

Surface with_chains(const Surface& surface, std::span<const Chain> chains, std::uint8_t is_seam);

/// The seams that `after` has beyond those of `before`. They end at forks, older cuts and the vertices
/// `tips`.
std::vector<Chain> added_chains(const Surface& before, const Surface& after, std::span<const Index> tips);

/// With no edge of a face above its `longest`.
Surface refined(const Surface& surface, std::span<const double> longest);

/// These seams as shortest paths across the faces.
Surface straightened(Surface surface, std::vector<Chain> chains);

/// A chain that is no seam yet, and its images.
std::vector<Chain> with_images(const Surface& surface, const Chain& chain, std::span<const Motion> symmetry);

}  // namespace seamline
