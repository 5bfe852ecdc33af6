#pragma once

#include "geometry/intrinsic.h"

namespace seamline {

/// Which of the `holes`, all loops of the chart, are worth a cut to its outline.
///
/// A hole that stays closed must turn through exactly one full turn in the plane. Where the surface makes
/// it turn less, as at the end of a tube, a conformal map pays for that with scale. So this compares the
/// spread of the log scale factor with a hole open (0 on its rim) and closed (constant on its rim). A
/// hole that turns more than that stays closed: opened, its two sides would overlap.
std::vector<std::size_t> holes_to_open(const Chart& chart, const Intrinsic& surface,
                                       std::span<const std::size_t> holes);

}  // namespace seamline
