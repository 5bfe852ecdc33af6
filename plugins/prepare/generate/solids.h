// Meshes of simple shapes: welded, facing outwards, with every vertex on the true surface and z as the axis.
#pragma once

#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// A shape that would have more faces is refused before any is made.
inline constexpr double most_generated_faces = 20e6;

struct Solid {
  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
};

// Sizes must be above 0. `segments` is the number of edges around the widest circle, at least 3, and all
// other edges are about as long.

/// About the origin, from an icosahedron, so `segments` is rounded up to a multiple of 5.
Solid make_sphere(double diameter, Index segments);

struct Round {
  double diameter = 0;  ///< That of the base, which lies in the plane z = 0.
  double height = 0;
  Index segments = 0;
  bool closed = false;  ///< Whether disks close its ends.
};

/// The part of a sphere above a plane.
Solid make_cap(const Round& cap);

/// A cylinder if both diameters are equal, and pointed if `top_diameter` is 0. Its straight lines are mesh
/// edges, so the mesh unrolls without strain, at the price of thin faces in the small fan at a point.
Solid make_cone(const Round& cone, double top_diameter);

/// About the origin. `diameter` is the outer one, and more than twice the `thickness` of the tube.
Solid make_torus(double diameter, double thickness, Index segments);

/// About the z axis, from the plane z = 0 up, with `segments` edges along its longest side. Unless `closed`
/// it has no top and bottom.
Solid make_box(const Vec3& size, Index segments, bool closed);

}  // namespace seamline
