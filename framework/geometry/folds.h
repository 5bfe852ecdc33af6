// How a surface bends at its edges.
#pragma once

#include "geometry/mesh.h"

namespace seamline {

/// An edge that bends by less gets no fold: a tenth of a degree moves the far end of a page by half a
/// millimetre, and is more than the rounding in a file gives.
inline constexpr double least_fold = 0.1 * pi / 180;

/// Between the normals at a side that has a twin: positive for a mountain, and negative for a valley.
inline double bend_at(const Mesh& mesh, Index side) {
  const Vec3 own = mesh.normal(side / 3);
  const Vec3 other = mesh.normal(mesh.twin[side] / 3);
  return std::copysign(angle_between(own, other),
                       dot(cross(own, other), mesh.corner(next_side(side)) - mesh.corner(side)));
}

}  // namespace seamline
