// Small dense systems. Eigen compiles slowly, so it stays behind these functions.
#pragma once

#include <span>
#include <vector>

namespace seamline {

/// Solves A x = b for a square A, stored whole and by columns. If A is singular, gives one solution.
std::vector<double> solve_dense(std::span<const double> matrix, std::span<const double> right);

}  // namespace seamline
