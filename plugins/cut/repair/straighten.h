// Pulls cuts that zigzag along edges taut, so that they cross the faces as shortest paths.
#pragma once

#include <seamline/surface.hpp>

#include <seamline/geometry/paths/polylines.hpp>

namespace seamline {

struct Straightened {
  Remesh mesh;                 ///< The old vertices keep their indices.
  std::vector<Chain> chains;   ///< They replace the given ones, and have the same ends.
  std::vector<Chain> waiting;  ///< Those that stay as they were, because another one crosses the same faces.
};

/// The `chains` are part of `seam`, and touch the rest of it and the boundary only at their ends. None moves
/// across another cut. Lengths count times the `prices` of the vertices, if there are any.
Straightened straighten(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Chain> chains,
                        std::span<const double> prices);

}  // namespace seamline
