// A shell, and how good it is.
#pragma once

#include "fit/wrap/settle.h"
#include "fit/wrap/unroll.h"

namespace seamline::wrapping {

struct Trial {
  Trial(Shell own, const Goal& goal);

  /// What settle() lowers, and a price on faces that cross.
  double energy(const Prices& prices) const;
  /// The fourth root of the mean fourth power of the distances.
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
  /// The length of the free seams, over what so many patches may have.
  double seam_share;
};

}  // namespace seamline::wrapping
