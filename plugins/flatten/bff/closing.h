// From lengths and angles to a closed curve (Sec. 4.5 and 6.4).
#pragma once

#include <span>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// The closed polygon with exactly this `turning` whose sides are closest to `wanted`, by Eq. 19 with the
/// surface's lengths as `weights`. `partners` is empty, or names for each side the one that must be as
/// long, or `none`.
///
/// Beyond the paper, where that would change a side by more than 5%, as on a torus: first the wanted lengths
/// serve as weights; then the seams bend, alike on both sides; and last, partners give way.
/// Throws Refused if there is no such polygon.
std::vector<Vec2> close_curve(std::span<const double> weights, std::span<const double> wanted,
                              std::span<const double> turning, std::span<const Index> partners = {});

}  // namespace seamline
