#pragma once

#include <numeric>
#include <span>

namespace seamline {

enum class Packed { times, times_transposed, solve, solve_transposed };

/// Where column j of a lower triangle of this size starts, when it is packed by columns.
inline std::size_t packed_column(std::size_t j, std::size_t size) { return j * (2 * size + 1 - j) / 2; }

/// In place, with a lower triangular matrix that is packed by columns.
inline void apply_packed(Packed operation, std::span<const double> matrix, std::span<double> vector) {
  const std::size_t n = vector.size();
  const bool backwards = operation == Packed::times || operation == Packed::solve_transposed;
  for (std::size_t step = 0; step < n; ++step) {
    const std::size_t j = backwards ? n - 1 - step : step;
    const double* column = &matrix[packed_column(j, n)];
    double* x = &vector[j];
    if (operation == Packed::times || operation == Packed::solve) {
      const double factor = operation == Packed::times ? x[0] : -x[0] / column[0];
      for (std::size_t i = 1; i < n - j; ++i) x[i] += factor * column[i];
      x[0] = operation == Packed::times ? factor * column[0] : -factor;
    } else {
      const double below = std::transform_reduce(x + 1, x + (n - j), column + 1, 0.0);
      x[0] = operation == Packed::times_transposed ? x[0] * column[0] + below : (x[0] - below) / column[0];
    }
  }
}

}  // namespace seamline
