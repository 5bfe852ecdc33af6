// Which vertices get a cutting path: Sec. 4.1 of the paper that darts.h cites.
#pragma once

#include <optional>

#include "cut/darts/paths.h"

namespace seamline::cutting::darts {

/// Each part is taken by itself.
struct Selection {
  /// Share of the largest curvature. Unset: the paper's 0.8, in those parts where that selects only a few.
  std::optional<double> threshold;
  std::optional<std::size_t> count;  ///< The most curved ones, in place of the threshold.
  bool saddles = true;               ///< Whether negative curvature counts, by its size.
};

/// Cuts from the selected nodes to the boundary, nearest first, and returns them. A closed part first gets a
/// boundary: the shortest edge at its most curved vertex.
std::vector<Index> cut_from_curved_vertices(GrowingCut& growing, const Selection& selection);

}  // namespace seamline::cutting::darts
