// Wang, Wang, Tang and Yuen, "Reduce the Stretch in Surface Flattening by Finding Cutting Paths to the
// Surface Boundary" (2004). docs/darts.md says where this departs from it.
#pragma once

#include "cut/darts/selection.h"
#include "cut/repair/loop.h"

namespace seamline::cutting::darts {

struct FirstCuts {
  Surface surface;            ///< Each piece is a disk without holes.
  std::size_t selected = 0;   ///< How many vertices the selection took.
  std::vector<Index> pinned;  ///< Those vertices, and the cones.
};

/// The paths from the selected vertices and from the surface's cones, and the cuts to disks. It takes any
/// mesh, and flattens nothing. The given seams are marked as kept.
FirstCuts first_cuts(const Surface& surface, const Selection& selection);

/// Flattens, and cuts from folds. Beyond the paper, it cuts against strain and overlaps, and joins pieces
/// again.
Layout cut_in_rounds(const FirstCuts& first, RepairLoop& loop);

}  // namespace seamline::cutting::darts
