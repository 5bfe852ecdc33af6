// Pieces that consist of flat facets between straight folds, as CAD programs export sheet. Their folds are
// known exactly, however gentle they are.
#pragma once

#include <optional>

#include "layout/finish/bends.h"

namespace seamline {

struct Facets {
  /// The folds only sample one curve, as on a pipe, so they are no bends.
  bool is_round = false;
  /// Their angles add up to all of the piece's bending, and the folds of a tight radius are one line. A round
  /// piece has them only if they are coarse enough to serve as its rulings.
  std::vector<BendLine> lines;
};

/// Per piece, or null if it is not of this kind. A piece with a fold of `least_angle` is not round.
std::vector<std::optional<Facets>> find_facets(const FlatPieces& flat, const Seams& seams,
                                               double least_angle);

}  // namespace seamline
