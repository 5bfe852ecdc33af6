#pragma once

#include <seamline/geometry/mesh/intrinsic.hpp>

namespace seamline {

/// Which of the `holes`, ascending loops of the chart, are worth a cut to its outline.
///
/// A hole that stays closed must turn through exactly one full turn in the plane. Where the surface makes
/// it turn less, as at the end of a tube, a conformal map pays for that by shrinking it. So this opens the
/// most shrunken hole again and again, and weighs the spread of the log scale factor against the number of
/// cuts. A hole that the map enlarges stays closed: opened, its two sides would overlap.
std::vector<std::size_t> holes_to_open(const Chart& chart, Intrinsic surface, std::vector<std::size_t> holes);

}  // namespace seamline
