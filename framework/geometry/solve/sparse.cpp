#include <Eigen/SparseCore>
#include <seamline/geometry/solve/sparse.hpp>

namespace seamline {

SymmetricMatrix symmetric_matrix(std::size_t size, std::span<const MatrixEntry> entries) {
  const auto n = static_cast<int>(size);
  std::vector<Eigen::Triplet<double>> upper;
  upper.reserve(entries.size() + size);
  for (const auto& [row, column, value] : entries) {
    if (std::min(row, column) < 0 || std::max(row, column) >= n)
      throw std::out_of_range("an entry lies outside of its matrix");
    upper.emplace_back(std::min(row, column), std::max(row, column), value);
  }
  if (n <= 0) return {{0}, {}, {}};
  for (int i = 0; i < n; ++i) upper.emplace_back(i, i, 0);
  Eigen::SparseMatrix<double> matrix(n, n);
  matrix.setFromTriplets(upper.begin(), upper.end());
  return {{matrix.outerIndexPtr(), matrix.outerIndexPtr() + n + 1},
          {matrix.innerIndexPtr(), matrix.innerIndexPtr() + matrix.nonZeros()},
          {matrix.valuePtr(), matrix.valuePtr() + matrix.nonZeros()}};
}

}  // namespace seamline
