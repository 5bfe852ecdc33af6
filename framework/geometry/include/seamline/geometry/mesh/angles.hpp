// A mesh's angles in space.
#pragma once

#include <vector>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// At the tail of `side`.
inline double corner_angle(const Mesh& mesh, Index side) {
  return angle_between(mesh.corner(next_side(side)) - mesh.corner(side),
                       mesh.corner(previous_side(side)) - mesh.corner(side));
}

/// Per vertex, on the boundary too: what its corners lack of a full turn.
inline std::vector<double> angle_defects(const Mesh& mesh) {
  std::vector<double> defects(mesh.positions.size(), 2 * pi);
  for (Index side = 0; side < 3 * mesh.triangles.size(); ++side)
    defects[tail(mesh.triangles, side)] -= corner_angle(mesh, side);
  return defects;
}

}  // namespace seamline
