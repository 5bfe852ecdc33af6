// The images of a cut under a symmetry, on triangles that need not have it.
#pragma once

#include <seamline/geometry/paths/polylines.hpp>
#include <seamline/geometry/shape/symmetry.hpp>

namespace seamline {

/// A distance, over the root of the area. Images that are nearer to each other are one cut.
inline constexpr double narrowest_strip = 0.04;

/// Paths along the edges that follow `chain` as each motion of `group` takes it. The chain is not part of
/// `seam`, and comes first. A path ends on a cut that is near, and crosses none.
std::vector<Chain> images_of(const Mesh& mesh, std::span<const std::uint8_t> seam, const Chain& chain,
                             std::span<const Motion> group);

/// Seams of which more lack their images do not look symmetric.
inline constexpr double most_without_images = 0.05;

/// The share of the seams' length that lacks a seam near one of its images. Those in `exempt` need none.
double share_without_images(const Mesh& mesh, std::span<const std::uint8_t> seam,
                            std::span<const std::uint8_t> exempt, std::span<const Motion> group);

}  // namespace seamline
