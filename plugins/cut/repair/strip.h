// The shortest path through a strip of faces.
#pragma once

#include <vector>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// How near a seam may pass by a vertex, as a share of the edge. The flatteners take such slivers well.
inline constexpr double seam_clearance = 0.01;

/// The sides through which a path leaves one face after another, so their tails are on its right. It runs
/// from the corner across from the first to the corner across from the twin of the last.
using Strip = std::vector<Index>;

struct TautPath {
  std::vector<double> shares;  ///< Where it crosses each side, from the tail.
  std::vector<Index> bends;    ///< The vertices that it is pulled round.
};

/// By the funnel of Lee and Preparata (1984). It keeps the share `clearance` of each side from its ends.
TautPath pull_taut(const Mesh& mesh, const Strip& strip, double clearance);

}  // namespace seamline
