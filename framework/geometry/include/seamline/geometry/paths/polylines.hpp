#pragma once

#include <vector>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// Vertices, each joined to the next by an edge. A ring ends on its first vertex.
using Chain = std::vector<Index>;

inline double length_of(const Chain& chain, std::span<const Vec3> positions) {
  double length = 0;
  for (std::size_t i = 1; i < chain.size(); ++i)
    length += norm(positions[chain[i]] - positions[chain[i - 1]]);
  return length;
}

/// The seams from each end or fork to the next. They also end at the vertices marked in `stops`, if any.
std::vector<Chain> chain_seams(const Mesh& mesh, std::span<const std::uint8_t> seam,
                               std::span<const std::uint8_t> stops = {});

}  // namespace seamline
