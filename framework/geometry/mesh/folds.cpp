#include <seamline/geometry/mesh/folds.hpp>

namespace seamline {
namespace {

/// A tenth of a degree moves the far end of a page by half a millimetre.
constexpr double least_fold = 0.1 * pi / 180;
/// A vertex among edges that bend by this much lacks about its square of a full turn, so its faces close.
constexpr double coplanar = 1e-4;
/// Rounding tilts a face with a very blunt corner the more the lower it is, up to `most_tilt`. The narrow
/// faces of a cylinder have no such corner.
constexpr double blunt = 0.7;  // Minus the cosine.
constexpr double most_tilt = pi / 180;

double rounding_tilt(const Mesh& mesh, Index face) {
  Vec3 sides{mesh.length(3 * face), mesh.length(3 * face + 1), mesh.length(3 * face + 2)};
  std::sort(sides.begin(), sides.end());
  const auto [a, b, c] = sides;
  if (c * c - a * a - b * b <= blunt * 2 * a * b) return coplanar;
  return std::min(most_tilt, coplanar * c * c / (2 * mesh.area(face)));
}

}  // namespace

double bend_between(const Vec3& own, const Vec3& other, const Vec3& edge) {
  return std::copysign(angle_between(own, other), dot(cross(own, other), edge));
}

double bend_at(const Mesh& mesh, Index side) {
  return bend_between(mesh.normal(side / 3), mesh.normal(mesh.twin[side] / 3),
                      mesh.corner(next_side(side)) - mesh.corner(side));
}

bool is_coplanar(const Mesh& mesh, Index side) {
  const double bend = std::abs(bend_at(mesh, side));
  return bend < most_tilt &&
         bend < std::max(rounding_tilt(mesh, side / 3), rounding_tilt(mesh, mesh.twin[side] / 3));
}

bool is_fold(const Mesh& mesh, Index side) {
  return std::abs(bend_at(mesh, side)) >= least_fold && !is_coplanar(mesh, side);
}

}  // namespace seamline
