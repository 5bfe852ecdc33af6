// How far a rebuilt surface is from what its layout asks for.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// All are shares. An edge's error is |length / flat length - 1|, for each of its faces, and it counts by
/// that face's flat area.
struct Misfit {
  double mean_error = 0;
  double p99_error = 0;
  double max_error = 0;
  double seam_mismatch = 0;  ///< The differences between the two sides of the seams, over their flat length.
  double crumpled =
      0;  ///< The share of the edges inside pieces, by length, that are folded `crumple` further than before.
};

inline constexpr double crumple = pi / 6;

/// The meshes differ only in their positions.
Misfit misfit_of(const Mesh& rebuilt, const Mesh& before, std::span<const Vec2> uv,
                 std::span<const std::uint8_t> seam);

}  // namespace seamline
