// A first layout that cannot fold: Tutte, "How to Draw a Graph" (1963).
#pragma once

#include "geometry/intrinsic.h"

namespace seamline {

/// Puts the outline of a disk, which may have holes, on a circle of its area, and each other vertex at the
/// mean of its neighbours. Empty if rounding collapses a face all the same.
std::vector<Vec2> embed_in_circle(const Chart& chart, const Intrinsic& surface);

}  // namespace seamline
