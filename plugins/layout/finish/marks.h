// What shows how the two banks of a seam meet.
#pragma once

#include "layout/finish/seams.h"

namespace seamline {

/// The lines around one piece.
struct Borders {
  Index piece;
  double width;  ///< The allowance's, in millimetres.
  const Seams& seams;
  const SegmentIndex& sewing;  ///< This piece's of Seams::borders.
  SegmentIndex cuts;
};

/// The millimetres from a cut edge to its arrow.
inline constexpr double arrow_inset = 0.5;

/// About `spacing` apart, and the first is a pair if there is room. They lie off the middle, and differently
/// for each `index`, so that seams of one length are not mixed up. A very short seam has none.
std::vector<double> notch_stations(double length, std::size_t index, double spacing);

/// The stations of one notch's strokes, which are parallel.
using Notch = std::vector<double>;

/// At notch_stations(), but moved out of hollows in which a notch would not cross an allowance of this
/// `width`.
std::vector<Notch> place_notches(const Seams& seams, std::size_t index, double spacing, double width);

/// Across the allowance, and into the piece where that is too narrow to show it. With `slit`, the outer half
/// of one that reaches the cut is itself cut.
void draw_notch(const Borders& borders, Index tag, const Notch& notch, bool slit, Drawing& drawing);

/// A ring where a seam ends, between the sides that come from `before` and go to `after`. Without an
/// allowance it lies within the piece, and only where no corner shows the place.
void draw_seam_end(const Borders& borders, const Vec2& before, const Vec2& at, const Vec2& after,
                   Drawing& drawing);

/// Draws the middle of each gap in which the allowance of this bank runs into that of a later one, or of a
/// hem. Returns the length along which the bank has less than its full allowance.
double draw_shared_gaps(const Borders& borders, Index tag, Drawing& drawing);

/// Along both banks of each run of straight seams, pointing the way in which their numbers rise.
void draw_arrows(const FlatPieces& flat, const Seams& seams, Drawing& drawing);

}  // namespace seamline
