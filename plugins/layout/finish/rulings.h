// The lines about which a flat piece is bent into its smooth shape.
#pragma once

#include <functional>

#include "layout/finish/bends.h"

namespace seamline {

/// Between two neighbours the surface turns by about this much, or by more where they would be too close.
inline constexpr double ruling_turn = 10 * pi / 180;
/// The millimetres between neighbours, at their middles: a small label fits in between.
inline constexpr double least_rulings_apart = 5;
/// The millimetres between any points of two lines. Closer scores would run into one.
inline constexpr double least_ruling_gap = 0.5;

/// Straight lines from border to border, none of them on a flat part. Where they converge, as on a cone, a
/// later one stops short of an earlier one. Only the signs of their angles count. poll() may throw.
std::vector<BendLine> find_rulings(const FlatPieces& flat, std::span<const Index> faces,
                                   std::vector<Segment> borders, const std::function<void()>& poll);

}  // namespace seamline
