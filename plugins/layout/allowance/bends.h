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

/// Chains of edges that bend by at least `least_angle`, and either stand out from the surface around them or
/// cross their piece at one angle. The facets and wrinkles of a round shape do neither. A chain with a loose
/// end must be `span` long.
std::vector<BendLine> find_bends(const FlatPieces& flat, const Seams& seams, double least_angle, double span);

}  // namespace seamline
