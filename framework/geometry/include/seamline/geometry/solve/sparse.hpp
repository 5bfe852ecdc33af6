#pragma once

#include <span>
#include <vector>

namespace seamline {

/// The upper triangle in compressed columns. Rows ascend, so each column ends with its diagonal entry.
struct SymmetricMatrix {
  std::vector<int> start;
  std::vector<int> row;
  std::vector<double> value;

  std::size_t size() const { return start.size() - 1; }
  double& diagonal(std::size_t i) { return value[start[i + 1] - 1]; }

  std::vector<double> times(std::span<const double> x) const {
    std::vector<double> y(size());
    for (std::size_t j = 0; j < size(); ++j) {
      const int last = start[j + 1] - 1;
      y[j] += value[last] * x[j];
      for (int k = start[j]; k < last; ++k) {
        y[row[k]] += value[k] * x[j];
        y[j] += value[k] * x[row[k]];
      }
    }
    return y;
  }
};

struct MatrixEntry {
  int row;
  int column;
  double value;
};

/// Entries at one place add up, and one below the diagonal counts as its mirror image above. Each keeps its
/// place even if it is 0, and so does the diagonal: values can be refilled for Cholesky::refactorize().
SymmetricMatrix symmetric_matrix(std::size_t size, std::span<const MatrixEntry> entries);

}  // namespace seamline
