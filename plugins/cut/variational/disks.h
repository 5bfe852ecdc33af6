// The cuts that the regions need besides their outlines.
#pragma once

#include <seamline/geometry/shape/symmetry.hpp>
#include "common/adapter.h"

namespace seamline::variational {

/// Cuts each piece to a disk, and to each of the vertices `tips`, along shortest paths that cross the faces.
/// If the node has a `flattener`, it also divides the pieces which that lays over themselves.
Surface cut_to_disks(Surface surface, std::vector<Index> tips, std::span<const Motion> symmetry,
                     const Context& context);

}  // namespace seamline::variational
