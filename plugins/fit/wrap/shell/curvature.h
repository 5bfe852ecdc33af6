// Holds patches developable by their curvature in space: none along the rulings, and an even one across them.
// A sampled developable has angle defects at irregular vertices, and a weight on those that is high enough to
// matter locks the mesh. The quadric through each star has no such noise.
#pragma once

#include "fit/wrap/shell/rows.h"
#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

/// Per face, smoothed within its patch.
struct Bending {
  explicit Bending(const Shell& shell);
  /// The unit direction in which the surface bends most.
  Vec3 steepest(Index face) const;

  std::vector<Vec3> normals;
  std::vector<Matrix3> hinges;  ///< The sum of bend x length x the square of the direction, over the edges.
};

/// The lengths, in edges, over which the terms outweigh the distance from the target.
struct Reaches {
  double spacing;   ///< The mean edge.
  double straight;  ///< How far rulings are straight. In a wider patch it is the patch's width.
  double smooth;    ///< How far the curvature is even.
};

/// Three linear rows at each vertex inside a patch. The rulings, and the curvature across them, are those of
/// its surroundings as they are now.
void add_curvatures(const Shell& shell, const Stars& stars, const Tangents& tangents, const Reaches& reaches,
                    Rows& rows);

}  // namespace seamline::wrapping
