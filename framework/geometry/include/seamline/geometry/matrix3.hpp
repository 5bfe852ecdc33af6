// 3 by 3 matrices, for code that need not compile Eigen.
#pragma once

#include <span>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// By rows.
using Matrix3 = std::array<Vec3, 3>;

inline constexpr Matrix3 identity3{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

inline Vec3 times(const Matrix3& m, const Vec3& a) { return {dot(m[0], a), dot(m[1], a), dot(m[2], a)}; }
inline double trace(const Matrix3& m) { return m[0][0] + m[1][1] + m[2][2]; }
inline double determinant(const Matrix3& m) { return dot(m[0], cross(m[1], m[2])); }

inline Matrix3 transposed(const Matrix3& m) {
  return {{{m[0][0], m[1][0], m[2][0]}, {m[0][1], m[1][1], m[2][1]}, {m[0][2], m[1][2], m[2][2]}}};
}

inline Matrix3 times(const Matrix3& a, const Matrix3& b) {
  const Matrix3 columns = transposed(b);
  return {times(columns, a[0]), times(columns, a[1]), times(columns, a[2])};
}

/// Adds weight a b'.
inline void add_outer(Matrix3& m, double weight, const Vec3& a, const Vec3& b) {
  for (int i = 0; i < 3; ++i) m[i] += weight * a[i] * b;
}

/// Two unit vectors at right angles to each other and to the unit vector `axis`.
std::array<Vec3, 2> across(const Vec3& axis);

/// Counter-clockwise about the unit vector `axis`.
Matrix3 turn_about(const Vec3& axis, double angle);
Matrix3 reflection_along(const Vec3& normal);

}  // namespace seamline
