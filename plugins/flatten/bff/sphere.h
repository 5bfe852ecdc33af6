// The conformal map of a closed surface to the sphere (Sec. 7.5).
#pragma once

#include "flatten/bff/target_shape.h"

namespace seamline {

struct SphereMap {
  std::vector<Vec3> points;  ///< Per vertex, on the unit sphere.
  std::vector<Vec2> uv;      ///< Per corner: the two hemispheres in stereographic projection, at true area.
  std::size_t folded = 0;    ///< Faces that are turned over on the sphere.
};

/// One vertex's faces are removed, the rest goes to a disk, and the disk to the sphere. A Moebius
/// transformation then brings the centre of area to the origin, and a rotation aligns it with the model.
/// Throws Refused unless each part is closed and has no handles.
SphereMap map_to_sphere(const Mesh& mesh, const ShapeOptions& options);

}  // namespace seamline
