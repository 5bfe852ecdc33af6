#include <seamline/geometry/matrix3.hpp>

namespace seamline {

std::array<Vec3, 2> across(const Vec3& axis) {
  const Vec3 first = unit(cross(axis, identity3[std::abs(axis[0]) < 0.6 ? 0 : 1]));
  return {first, cross(axis, first)};
}

Matrix3 turn_about(const Vec3& axis, double angle) {
  const auto [cosine, sine] = direction(angle);
  Matrix3 m;
  for (int i = 0; i < 3; ++i) m[i] = cosine * identity3[i] + sine * cross(identity3[i], axis);
  add_outer(m, 1 - cosine, axis, axis);
  return m;
}

Matrix3 reflection_along(const Vec3& normal) {
  Matrix3 m = identity3;
  add_outer(m, -2, normal, normal);
  return m;
}

}  // namespace seamline
