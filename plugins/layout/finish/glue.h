// Sheets that end on the faces of a body, as prepare.union leaves them.
#pragma once

#include "layout/finish/seams.h"

namespace seamline {

/// Where a stretch of a sheet's rim comes to lie on a piece.
struct GlueMark {
  Index piece;
  Line points;
};

/// Adds a loose seam for the rims along `flat.glue_lines`, and returns the lines that they are glued on. With
/// `by_edge` each edge is a seam, and else each run that stays on one piece. The surface may have been
/// simplified or fitted since the lines were found.
std::vector<GlueMark> add_glued_seams(const FlatPieces& flat, bool by_edge, Seams& seams);

}  // namespace seamline
