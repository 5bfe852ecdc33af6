// Small dense problems, by Eigen. It compiles slowly, so it stays behind these functions.
#pragma once

#include <seamline/geometry/matrix3.hpp>

namespace seamline {

/// Solves A x = b for a square A, stored whole and by columns. If A is singular, gives one solution.
std::vector<double> solve_dense(std::span<const double> matrix, std::span<const double> right);

/// Not finite if the determinant is 0.
Matrix3 inverse(const Matrix3& matrix);

struct Spectrum {
  Vec3 values;      ///< Descending.
  Matrix3 vectors;  ///< A row for each value, of length 1. Its entry of the largest size is positive.
};
Spectrum spectrum_of(const Matrix3& symmetric);

}  // namespace seamline
