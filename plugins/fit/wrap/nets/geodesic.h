// Geodesics along the greatest curvature (Sec. 3.2.1).
#pragma once

#include "fit/wrap/shell/curvature.h"

namespace seamline::wrapping {

/// Points on the surface, and its normals there.
struct Geodesic {
  std::vector<Vec3> points;
  std::vector<Vec3> normals;
  std::vector<Index> faces;

  double length() const;
};

/// Both ways from the middle of `face`. It ends at a line, where its curvature leaves the three standard
/// deviations around the mean so far, and once it has turned by a full circle in all.
Geodesic trace_geodesic(const Shell& shell, const Bending& bending, Index face, const Vec3& way);

/// A geodesic as a smooth curve of equal chords.
struct Spine {
  Spine(const Geodesic& geodesic, int chords);

  /// The points of the curve that has `share` of this one's curvature and torsion, and the same middle chord.
  std::vector<Vec3> eased(double share) const;
  double turning() const;

  double chord = 0;
  std::vector<Vec3> points;
  /// Per chord: its direction, the direction to its left, and the surface's normal.
  std::vector<Matrix3> frames;
  /// From each frame to the next, in its own axes: the Darboux vector times the chord. The first entry is the
  /// torsion, the second the signed curvature, and the third all but 0.
  std::vector<Vec3> turns;
};

}  // namespace seamline::wrapping
