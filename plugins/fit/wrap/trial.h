// A shell, and how good it is.
#pragma once

#include "fit/wrap/settle.h"
#include "fit/wrap/unroll.h"

namespace seamline::wrapping {

struct Trial {
  /// `margin` is that of find_knots().
  Trial(Shell own, const Goal& goal, double margin);

  /// What settle() lowers, and a price on faces that cross.
  double energy(const Prices& prices) const;
  /// The mean distance.
  double typical() const;
  std::size_t pieces() const { return patches + knots.size(); }

  /// Where a distance is measured.
  struct Point {
    Index face;  ///< Of the shell.
    double area;
    double distance;
  };

  Shell shell;
  std::vector<Point> points;  ///< From the goal's samples, then from the shell's vertices.
  double largest = 0;
  std::size_t patches;
  std::vector<Knot> knots;
  std::vector<Index> crossings;
  double free_length;     ///< Of the free seams,
  double seam_share = 0;  ///< and that over what so many patches may have.
};

}  // namespace seamline::wrapping
