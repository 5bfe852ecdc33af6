// Cutting paths down the boundary distance map: Secs. 3, 4.2 and 4.4 of the paper that darts.h cites.
#pragma once

#include "cut/repair/cut.h"

namespace seamline::cutting::darts {

/// Cuts the shortest path from each node to the boundary, always taking next the one that is then nearest.
/// Each path joins the boundary.
void cut_nearest_first(GrowingCut& growing, std::span<const Index> nodes);

/// For each group of folded faces at once: a path from its inner vertex nearest the boundary, or from the
/// furthest. `is_folded` is per face of the mesh.
Cut cut_from_folds(const Piece& piece, const std::vector<bool>& is_folded, bool nearest);

}  // namespace seamline::cutting::darts
