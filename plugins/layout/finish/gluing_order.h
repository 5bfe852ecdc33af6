// Boundary runs, and the order in which to glue them: Takahashi et al., "Optimized Topological Surgery for
// Unfolding 3D Meshes", 2011, sections 3.1 and 7.2.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// Cut edges from one end or fork of the cuts to the next, by their sides along one of the two outlines.
using CutRun = std::vector<Index>;

/// Among the runs whose two copies meet in a point by then, the sharpest comes next, and starts at that
/// point. Where there is none, as between pieces, the sharpest of all does.
std::vector<CutRun> in_gluing_order(const Mesh& mesh, const std::vector<CutRun>& runs);

}  // namespace seamline
