// Changes that the flow cannot make: whole parts of a region go to a neighbour.
#pragma once

#include "cut/variational/flow.h"

namespace seamline::variational {

/// Gives each connected part of a region that is a small piece to a neighbour.
/// Returns the most curved vertex of each that lay within a single neighbour: the flow makes
/// such loops where it wants a cone.
std::vector<Index> dissolve_small_islands(const Domain& domain, double smallest_piece, Levels& levels);

/// Gives parts of regions to a neighbour wherever that lowers the energy, and returns how many. Under a
/// symmetry only whole regions go.
std::size_t merge_islands(const Domain& domain, const FlowOptions& options, const Descent& descent,
                          Levels& levels);

}  // namespace seamline::variational
