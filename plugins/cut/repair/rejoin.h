// Seams that a layout may do without: darts, and runs between two pieces.
#pragma once

#include "cut/repair/loop.h"

namespace seamline::cutting {

struct Closing {
  Chain chain;
  std::array<Index, 2> faces{};  ///< One on each side.
  double length = 0;
  double misfit = 0;      ///< How far apart the two sides lie at best, over their length.
  bool is_dart = false;   ///< Both sides are in one piece.
  bool is_small = false;  ///< It parts a small piece from another.
};

/// Each runs from one fork, tip, kept seam or `pinned` vertex to the next. None would leave a piece hanging
/// by too narrow a neck, unless that piece is small.
std::vector<Closing> find_closings(const Seamed& seamed, std::span<const Vec2> uv, const LayoutCheck& check,
                                   double narrowest_neck, std::span<const Index> pinned = {});

/// Joins pieces that lie flat as one after all. A pass closes one run at each piece, flattens, and keeps
/// those closed that did no harm. No run is tried twice. The `pinned` vertices stay on a cut.
Step rejoining(RepairLoop& loop, std::vector<Index> pinned = {});

}  // namespace seamline::cutting
