// The line that a piece is cut along.
#pragma once

#include "layout/sheets/lines.h"

namespace seamline {

/// Simple loops around all that is within `width` of a piece, which lies on the left of its `loops`. The
/// outline is counter-clockwise, and holes are clockwise. Corners are round, so the piece grows by no more
/// than `width` in any direction. Gaps and holes that are too small to cut are filled.
std::vector<Line> grown_by(const std::vector<Line>& loops, double width);

}  // namespace seamline
