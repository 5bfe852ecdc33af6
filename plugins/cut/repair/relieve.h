// Darts against strain.
//
// A layout is strained most along its outline and at the tips of its cuts, but the cause lies inside: the
// curvature that no cut is near. The log scale factor u of the conformal map that keeps the outline's lengths
// shows it. It solves L u = angle defect, is 0 on the outline, and peaks where a dart should end.
#pragma once

#include "cut/repair/loop.h"

namespace seamline::cutting {

/// Cuts from the highest peaks of |u| while that is far above the strain limit, or so high that no flattener
/// could cope. It flattens nothing. The pieces must be disks.
Surface with_forecast_darts(const RepairLoop& loop, const Surface& surface);

/// Cuts from the peaks that are most to blame for the strain, flips and crushed faces that a flattening has
/// really left, in at most so many rounds.
Step relieving(RepairLoop& loop, std::size_t most_rounds);

}  // namespace seamline::cutting
