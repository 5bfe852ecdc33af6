// Divides a sheet that is larger than the paper among pages that overlap.
#pragma once

#include "io/pages/pages.h"

namespace seamline {

/// A column from the left, and a row from the bottom.
using Cell = std::array<int, 2>;

struct TileGrid {
  Vec2 origin{};  ///< The lower left corner of the first window.
  Vec2 size{};    ///< The size of a window, which is what one page shows.
  double overlap = 0;
  Cell count{1, 1};

  Box<2> window(const Cell& cell) const;
  /// Where a column or a row meets the one before: in the middle of their overlap.
  double joint(int axis, int index) const {
    return origin[axis] + index * (size[axis] - overlap) + overlap / 2;
  }
  /// Between the joints, and out to the window's border around the grid.
  Box<2> core(const Cell& cell) const;
};

struct Tiling {
  Sheet sheet;  ///< Turned as it is printed.
  TileGrid grid;
  std::vector<Cell> cells;  ///< Those that hold a part of a piece, in the order of reading.
};

/// With as few pages of this room as it finds. If it `may_turn`, a sheet of one piece takes any angle, and
/// others a quarter turn. Null if the grid would have more than `most` cells.
std::optional<Tiling> tile_sheet(const Sheet& sheet, const Vec2& room, double overlap, bool may_turn,
                                 double most);

}  // namespace seamline
