// A shell, and how good it is.
#pragma once

#include "fit/wrap/refine/settle.h"
#include "fit/wrap/shell/unroll.h"

namespace seamline::wrapping {

/// The length that the seams of so many patches may have.
double longest_seams(const Mesh& mesh, std::size_t patches);

struct Candidate {
  /// Leaves the faults empty.
  Candidate(Shell own, const Goal& goal);

  /// What settle() lowers, and a price on faces that cross.
  double energy(const Prices& prices) const;
  double mean_distance() const;
  /// A pinch can still be built, so it counts half.
  std::size_t faults() const { return 2 * (overlaps.size() + (kink != none ? 1 : 0)) + pinches.size(); }

  /// Where a distance is measured.
  struct Point {
    Index face;  ///< The nearest face of the shell.
    double area;
    double distance;
  };

  Shell shell;
  std::vector<Point> points;  ///< From the goal's samples, then from the shell's vertices.
  double largest = 0;
  std::size_t patches;
  std::vector<Index> crossings;
  double free_length;     ///< The free seams' length,
  double seam_share = 0;  ///< and that over what so many patches may have.
  double tension = 1;     ///< The factor on the price of seams that it was fitted with.

  std::vector<SelfOverlap> overlaps;
  std::vector<Cut> pinches;
  Index kink = none;  ///< A face at curvature that polishing has not taken away.
};

}  // namespace seamline::wrapping
