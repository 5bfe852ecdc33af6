// Takes the traces of the mesh out of a finished cut.
#pragma once

#include "cut/repair/strip.h"
#include "cut/variational/partition.h"

namespace seamline::variational {

/// The cut clear of all vertices, and without the hooks that level sets leave at triple points. It crosses
/// the same edges as that of the levels.
Partition tidy_partition(const Domain& domain, const Levels& levels);

}  // namespace seamline::variational
