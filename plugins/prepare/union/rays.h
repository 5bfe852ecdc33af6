// What a ray passes through, and so what lies around a point.
#pragma once

#include "common/crossing.h"

namespace seamline::uniting {

struct Hit {
  double distance;
  Index face;
  bool from_behind;
  bool is_sure;  ///< It is clear of the face's sides by far more than rounding.
};

/// Valid while the mesh's arrays are.
class Rays {
 public:
  explicit Rays(const Mesh& mesh) : mesh_(mesh), tree_(face_tree(mesh)) {}

  /// Those between the distances `near` and `far` along the unit vector `way`, in order.
  std::vector<Hit> hits(const Vec3& point, const Vec3& way, double near = 0, double far = infinity) const;

  /// Whether a face may be within `reach` of the triangle. If not, it surely is not.
  bool comes_near(const Corners& triangle, double reach) const;

 private:
  Mesh mesh_;
  BoxTree<3> tree_;
};

/// Unit vectors that spread evenly over the sphere, and run along no axis or diagonal.
Vec3 spread_direction(Index number);

/// What the generalised winding number of an open surface has beyond the signed count of its hits on the ray
/// from `point` along `way`: it is closed by sweeping its rim the other way. After Jacobson, Kavan and
/// Sorkine-Hornung, "Robust Inside-Outside Segmentation using Generalized Winding Numbers", 2013.
double winding_of_rim(const Mesh& mesh, std::span<const Index> rim, const Vec3& point, const Vec3& way);

}  // namespace seamline::uniting
