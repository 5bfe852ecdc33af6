// The one dart or dividing cut that does most for its price against the places that are strained too much.
#pragma once

#include "cut/repair/loop.h"

namespace seamline::cutting::limit {

/// Each piece's cut is judged on a plate that is stiffer where the layout is nearer to the strain limit. A
/// flattening then decides whether the cuts stay. There are so many `tries` in all.
Step trying_relief_cuts(RepairLoop& loop, int tries);

}  // namespace seamline::cutting::limit
