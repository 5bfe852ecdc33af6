// A layout that neither folds nor overlaps: Tutte, "How to Draw a Graph" (1963).
#pragma once

#include "flatten/isometric/effort.h"
#include "flatten/isometric/membrane.h"

namespace seamline::isometric {

/// Puts the loop `outer` on a circle, and each other vertex at a weighted mean of its neighbours. Empty if
/// rounding collapses a face all the same.
std::vector<Vec2> tutte_start(const Chart& chart, const Membrane& membrane, std::size_t outer,
                              const Effort& effort);

}  // namespace seamline::isometric
