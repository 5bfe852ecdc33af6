// Boundary runs, and the order in which to glue them: Takahashi et al., "Optimized Topological Surgery for
// Unfolding 3D Meshes", 2011, sections 3.1 and 7.2.
#pragma once

#include "layout/tabs/cut_net.h"

namespace seamline {

/// Cut edges from one end or fork of the cuts to the next, each by its side in one of the two copies.
/// The sides follow each other along an outline, forwards or backwards.
struct CutRun {
  std::vector<Index> sides;
  bool backwards = false;
};

/// In the order of the outlines.
std::vector<CutRun> find_runs(const CutNet& net);

/// Of the runs whose two copies meet in a point by then, the sharpest comes next, and starts at that point.
/// Where there is none, as between pieces, the sharpest of all does.
std::vector<CutRun> in_gluing_order(const CutNet& net, const std::vector<CutRun>& runs);

}  // namespace seamline
