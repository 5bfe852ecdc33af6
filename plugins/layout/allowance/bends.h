// The sharp creases inside pieces, which are bent or pressed and not sewn.
#pragma once

#include "layout/allowance/seams.h"

namespace seamline {

struct BendLine {
  Index piece = 0;
  Line points;
  double angle = 0;   ///< From flat: positive for a mountain.
  bool even = false;  ///< The angle is the same all along, to a degree.
};

/// Chains of edges that bend by at least `least_angle`. One that is shorter than `span` is a wrinkle, and
/// left out, unless it runs from border to border.
std::vector<BendLine> find_bends(const FlatPieces& flat, const Seams& seams, double least_angle, double span);

}  // namespace seamline
