#include "fit/embed/block_matrix.h"

namespace seamline {

SymmetricMatrix block_pattern(std::size_t vertex_count, std::vector<std::array<Index, 2>> pairs) {
  for (auto& pair : pairs) pair = {std::max(pair[0], pair[1]), std::min(pair[0], pair[1])};
  for (Index v = 0; v < vertex_count; ++v) pairs.push_back({v, v});
  std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  SymmetricMatrix matrix{{0}, {}, {}};
  for (Index column = 0; column < 3 * vertex_count; ++column) {
    auto pair = std::lower_bound(pairs.begin(), pairs.end(), std::array<Index, 2>{column / 3, 0});
    for (; pair != pairs.end() && (*pair)[0] == column / 3; ++pair) {
      const Index first = 3 * (*pair)[1];
      for (Index row = first; row < first + 3 && row <= column; ++row)
        matrix.row.push_back(static_cast<int>(row));
    }
    matrix.start.push_back(static_cast<int>(matrix.row.size()));
  }
  matrix.value.resize(matrix.row.size());
  return matrix;
}

void add_block(SymmetricMatrix& matrix, Index i, Index j, const Matrix3& block) {
  if (i > j) return add_block(matrix, j, i, transposed(block));
  const auto rows = matrix.row.begin() + matrix.start[3 * j];
  const auto end = matrix.row.begin() + matrix.start[3 * j + 1];
  const std::ptrdiff_t offset = std::lower_bound(rows, end, static_cast<int>(3 * i)) - rows;
  for (int b = 0; b < 3; ++b) {
    for (int a = 0; a < (i == j ? b + 1 : 3); ++a)
      matrix.value[matrix.start[3 * j + b] + offset + a] += block[a][b];
  }
}

}  // namespace seamline
