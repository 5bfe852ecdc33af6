// Pieces that are too small to cut out and to handle.
#pragma once

#include "common/adapter.h"

namespace seamline {

/// The limit, as a share of the area, where the user gives none.
inline constexpr double usual_smallest_piece = 0.001;

/// Both are shares of the whole area. A part that has no neighbour to join is as large as it can be.
inline bool is_small_piece(double share, bool has_neighbour, double smallest_piece) {
  return has_neighbour && share < smallest_piece;
}

/// Joins each small piece to the neighbour with which it has the most seam. `kept` marks the sides that stay
/// cut, and may be empty.
Surface without_small_pieces(const Surface& surface, std::span<const std::uint8_t> kept,
                             double smallest_piece);

}  // namespace seamline
