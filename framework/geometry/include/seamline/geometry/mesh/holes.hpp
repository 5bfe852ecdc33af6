// Telling a chart's outline from its holes, and closing the holes while a solver works.
#pragma once

#include <seamline/geometry/mesh/intrinsic.hpp>

namespace seamline {

/// The loop that belongs on the outside of the flat piece: long, and turning towards the surface rather
/// than away from it. The chart must have a loop.
std::size_t outer_loop(const Chart& chart, const Intrinsic& surface);

/// Closes each of these loops with a flat patch, whose faces and vertices come after the chart's own.
/// The patch follows the rim's own lengths and angles, not its course in space, so a bent sheet with a
/// window still flattens without stretch.
void fill_holes(Intrinsic& surface, const Chart& chart, std::span<const std::size_t> loops);

}  // namespace seamline
