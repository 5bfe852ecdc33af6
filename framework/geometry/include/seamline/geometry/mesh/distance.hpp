// Closest points on a surface.
#pragma once

#include <seamline/geometry/mesh/box_tree.hpp>
#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// A point of a mesh, by its barycentric place in a face.
struct Foot {
  Index face = none;
  Vec3 weights{};
};

inline Vec3 position_of(const Mesh& mesh, const Foot& foot) {
  const Index first = 3 * foot.face;
  return foot.weights[0] * mesh.corner(first) + foot.weights[1] * mesh.corner(first + 1) +
         foot.weights[2] * mesh.corner(first + 2);
}

struct Nearest {
  Foot foot;
  double squared_distance = infinity;
};

/// The triangle may have no area. The foot's face is left unset.
Nearest nearest_in_triangle(const std::array<Vec3, 3>& corners, const Vec3& point);
Nearest nearest_in_face(const Mesh& mesh, Index face, const Vec3& point);
/// The place of `point` in the plane of a face, also outside of the face.
Vec3 weights_in_plane(const Mesh& mesh, Index face, const Vec3& point);

/// Valid while the mesh's arrays are, and unchanged.
class ClosestPoints {
 public:
  explicit ClosestPoints(const Mesh& mesh);
  /// A `hint`, a face that is likely to be near, shortens the search.
  Nearest nearest(const Vec3& point, Index hint = none) const { return nearest_facing(point, {}, hint); }
  /// Only on faces whose normal is not against `way`. The foot's face is unset if there are none.
  Nearest nearest_facing(const Vec3& point, const Vec3& way, Index hint = none) const {
    return search(point, way, hint, infinity);
  }
  /// The foot's face is unset if nothing is nearer than `limit`.
  Nearest nearest_within(const Vec3& point, double limit) const {
    return search(point, {}, none, limit * limit);
  }

 private:
  Nearest search(const Vec3& point, const Vec3& way, Index hint, double squared_limit) const;

  Mesh mesh_;
  BoxTree<3> tree_;
};

/// Throws Refused if it is 0.
double surface_area(const Mesh& mesh);

/// At equal steps of area, and by a low-discrepancy sequence within faces.
std::vector<Foot> spread_samples(const Mesh& mesh, std::size_t count);

}  // namespace seamline
