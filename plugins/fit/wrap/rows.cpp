#include "fit/wrap/rows.h"

#include <numeric>

namespace seamline::wrapping {
namespace {

struct Entry {
  int index;
  double value;
};

/// A sparse matrix by rows.
struct Lists {
  std::vector<std::size_t> start{0};
  std::vector<Entry> entries;

  std::span<const Entry> operator[](std::size_t i) const {
    return {entries.data() + start[i], entries.data() + start[i + 1]};
  }
};

/// The Jacobian by the free directions, of which those of vertex v begin at first[v].
Lists jacobian_of(const Rows& rows, std::span<const Freedom> freedom, std::span<const int> first) {
  Lists jacobian;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const Slope& s : rows.slopes(row)) {
      const Freedom& own = freedom[s.vertex];
      for (int k = 0; k < own.count; ++k)
        jacobian.entries.push_back({first[s.vertex] + k, dot(s.by, own.axes[k])});
    }
    jacobian.start.push_back(jacobian.entries.size());
  }
  return jacobian;
}

Lists transposed(const Lists& rows, int columns) {
  Lists lists{std::vector<std::size_t>(columns + 2), std::vector<Entry>(rows.entries.size())};
  for (const Entry& e : rows.entries) ++lists.start[e.index + 2];
  std::partial_sum(lists.start.begin(), lists.start.end(), lists.start.begin());
  for (std::size_t row = 0; row + 1 < rows.start.size(); ++row) {
    for (const Entry& e : rows[row])
      lists.entries[lists.start[e.index + 1]++] = {static_cast<int>(row), e.value};
  }
  return lists;
}

/// Zeros stay in the pattern. Fills `right` too.
SymmetricMatrix normal_equations(const Rows& rows, const Lists& jacobian, std::span<double> right) {
  const auto size = static_cast<int>(right.size());
  const Lists columns = transposed(jacobian, size);
  SymmetricMatrix matrix{{0}, {}, {}};
  std::vector<double> sums(size);
  std::vector<int> seen(size, -1);
  for (int j = 0; j < size; ++j) {
    seen[j] = j;
    sums[j] = 0;
    matrix.row.push_back(j);
    for (const auto& [row, value] : columns[j]) {
      right[j] -= rows[row].weight * rows[row].residual * value;
      const double factor = rows[row].stiffness * value;
      for (const auto& [i, other] : jacobian[row]) {
        if (i > j) continue;
        if (seen[i] != j) {
          seen[i] = j;
          sums[i] = 0;
          matrix.row.push_back(i);
        }
        sums[i] += factor * other;
      }
    }
    std::sort(matrix.row.begin() + matrix.start.back(), matrix.row.end());
    for (std::size_t k = matrix.start.back(); k < matrix.row.size(); ++k)
      matrix.value.push_back(sums[matrix.row[k]]);
    matrix.start.push_back(static_cast<int>(matrix.row.size()));
  }
  return matrix;
}

}  // namespace

double Rows::change(std::size_t row, std::span<const Vec3> step) const {
  double sum = 0;
  for (const Slope& s : slopes(row)) sum += dot(s.by, step[s.vertex]);
  return sum;
}

double Rows::energy() const {
  double sum = 0;
  for (const Row& row : rows_) sum += row.weight * row.residual * row.residual;
  return sum;
}

std::vector<Vec3> Rows::gradient(std::size_t vertex_count) const {
  std::vector<Vec3> sums(vertex_count);
  for (std::size_t row = 0; row < size(); ++row) {
    for (const Slope& s : slopes(row)) sums[s.vertex] += 2 * rows_[row].weight * rows_[row].residual * s.by;
  }
  return sums;
}

std::vector<Vec3> GaussNewton::step(const Rows& rows, std::span<const Freedom> freedom) {
  std::vector<int> first{0};
  for (const Freedom& own : freedom) first.push_back(first.back() + own.count);
  std::vector<double> right(first.back());
  SymmetricMatrix matrix = normal_equations(rows, jacobian_of(rows, freedom, first), right);
  for (std::size_t v = 0; v < freedom.size(); ++v) {
    for (int i = first[v]; i < first[v + 1]; ++i) matrix.diagonal(i) += freedom[v].damping;
  }
  const bool same = factor_ && matrix.start == matrix_.start && matrix.row == matrix_.row;
  matrix_ = std::move(matrix);
  std::vector<Vec3> step(freedom.size());
  try {
    same ? factor_->refactorize(matrix_) : static_cast<void>(factor_.emplace(matrix_));
  } catch (const std::runtime_error& error) {
    if (std::string_view(error.what()) != singular_system) throw;
    return step;
  }
  factor_->solve(right);
  if (!std::isfinite(std::accumulate(right.begin(), right.end(), 0.0))) return step;
  for (std::size_t v = 0; v < freedom.size(); ++v) {
    for (int k = 0; k < freedom[v].count; ++k) step[v] += right[first[v] + k] * freedom[v].axes[k];
  }
  return step;
}

std::vector<Vec3> moved(std::span<const Vec3> from, std::span<const Vec3> step, double share) {
  std::vector<Vec3> to(from.size());
  for (std::size_t v = 0; v < to.size(); ++v) to[v] = from[v] + share * step[v];
  return to;
}

}  // namespace seamline::wrapping
