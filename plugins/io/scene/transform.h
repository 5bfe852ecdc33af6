// Affine maps of space.
#pragma once

#include <span>

#include <seamline/geometry/vec.hpp>

namespace seamline {

inline constexpr double degree = pi / 180;

struct Transform {
  std::array<Vec3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};  ///< What become of x, y and z.
  Vec3 shift{};

  Vec3 turned(const Vec3& v) const { return v[0] * axes[0] + v[1] * axes[1] + v[2] * axes[2]; }
  Vec3 operator()(const Vec3& point) const { return turned(point) + shift; }
  /// What becomes of a normal, up to its length.
  Vec3 turned_normal(const Vec3& n) const {
    const Transform cofactors{{cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1])}};
    return (determinant() < 0 ? -1 : 1) * cofactors.turned(n);
  }
  double determinant() const { return dot(axes[0], cross(axes[1], axes[2])); }
};

/// b, then a.
inline Transform operator*(const Transform& a, const Transform& b) {
  return {{a.turned(b.axes[0]), a.turned(b.axes[1]), a.turned(b.axes[2])}, a(b.shift)};
}

inline Vec3 vec3(std::span<const double> numbers, std::size_t first = 0) {
  return {numbers[first], numbers[first + 1], numbers[first + 2]};
}

inline Transform translation(const Vec3& shift) { return {.shift = shift}; }
inline Transform scaling(const Vec3& by) { return {{{{by[0], 0, 0}, {0, by[1], 0}, {0, 0, by[2]}}}}; }

/// From a quaternion of any length, with the imaginary part v.
inline Transform quaternion_rotation(const Vec3& v, double w) {
  Transform result;
  const double squared = dot(v, v) + w * w;
  if (squared == 0) return result;
  for (Vec3& axis : result.axes) axis += 2 / squared * cross(v, cross(v, axis) + w * axis);
  return result;
}

inline Transform rotation(const Vec3& axis, double angle) {
  return quaternion_rotation(std::sin(angle / 2) * axis, std::cos(angle / 2) * norm(axis));
}

/// By the last row of a matrix.
inline bool is_affine(const Vec<4>& row) {
  constexpr double rounding = 1e-4;  // Exporters invert matrices in floats.
  return norm(row - Vec<4>{0, 0, 0, 1}) <= rounding;
}

/// From the 16 numbers of a matrix, column by column.
inline Transform from_columns(std::span<const double> m) {
  return {{vec3(m), vec3(m, 4), vec3(m, 8)}, vec3(m, 12)};
}

inline Transform from_rows(std::span<const double> m) {
  return {{{{m[0], m[4], m[8]}, {m[1], m[5], m[9]}, {m[2], m[6], m[10]}}}, {m[3], m[7], m[11]}};
}

}  // namespace seamline
