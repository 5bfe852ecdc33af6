#include "fit/wrap/shell/rows.h"

#include <numeric>
#include <utility>

namespace seamline::wrapping {
namespace {

/// Share by which the diagonal of a singular matrix is raised. The rows of a face with next to no area are so
/// stiff that rounding loses the others there. Without this, that one face would hold the whole shell still.
constexpr double diagonal_ridge = 1e-10;

struct Entry {
  int column;
  int row_begins;  ///< At this entry.
  double value;
};

/// The Jacobian by the free directions, of which those of vertex v begin at first[v]. Each row is sorted, and
/// scaled by the root of its stiffness. Takes the gradient off `right`. Rows that are not finite are left
/// out.
std::vector<Entry> jacobian_of(const Rows& rows, std::span<const Freedom> freedom, std::span<const int> first,
                               std::span<double> right) {
  std::vector<Entry> entries;
  entries.reserve(2 * rows.slope_count());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto begin = static_cast<int>(entries.size());
    const double force = rows[row].weight * rows[row].residual;
    const double scale = std::sqrt(rows[row].stiffness);
    double sum = force + scale;
    for (const Slope& s : rows.slopes(row)) sum += dot(s.by, s.by);
    if (!std::isfinite(sum)) continue;
    for (const Slope& s : rows.slopes(row)) {
      const Freedom& own = freedom[s.vertex];
      for (int k = 0; k < own.count; ++k) {
        const int column = first[s.vertex] + k;
        const double value = dot(s.by, own.axes[k]);
        right[column] -= force * value;
        auto at = entries.end();
        while (at != entries.begin() + begin && at[-1].column > column) --at;
        if (at != entries.begin() + begin && at[-1].column == column)
          at[-1].value += scale * value;
        else
          entries.insert(at, {column, begin, scale * value});
      }
    }
  }
  return entries;
}

/// J'J. Zeros stay in the pattern.
SymmetricMatrix squared(std::span<const Entry> entries, int size) {
  std::vector<int> start(size + 2);
  for (const Entry& e : entries) ++start[e.column + 2];
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<int> by_column(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i)
    by_column[start[entries[i].column + 1]++] = static_cast<int>(i);

  SymmetricMatrix matrix{{0}, {}, {}};
  std::vector<double> sums(size);
  std::vector<int> seen(size, -1);
  std::vector<int> touched(size + 1);
  for (int j = 0; j < size; ++j) {
    int count = 0;
    seen[touched[count++] = j] = j;
    for (int k = start[j]; k < start[j + 1]; ++k) {
      const Entry& own = entries[by_column[k]];
      for (const Entry* other = &entries[own.row_begins]; other <= &own; ++other) {
        sums[other->column] += own.value * other->value;
        touched[count] = other->column;
        count += std::exchange(seen[other->column], j) != j ? 1 : 0;
      }
    }
    std::sort(touched.begin(), touched.begin() + count);
    for (const int i : std::span(touched).first(count)) {
      matrix.row.push_back(i);
      matrix.value.push_back(std::exchange(sums[i], 0));
    }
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

void add_vector(std::span<const Vec3> x, std::span<const std::pair<Index, double>> terms, const Vec3& goal,
                double weight, Rows& rows) {
  for (int k = 0; k < 3; ++k) {
    double sum = -goal[k];
    for (const auto& [v, factor] : terms) {
      rows.slope(v, factor * identity3[k]);
      sum += factor * x[v][k];
    }
    rows.close(sum, weight);
  }
}

bool GaussNewton::factorize(bool has_same_pattern) {
  try {
    has_same_pattern ? factor_->refactorize(matrix_) : static_cast<void>(factor_.emplace(matrix_));
  } catch (const NotDefinite&) {
    return false;
  }
  return true;
}

std::vector<Vec3> GaussNewton::step(const Rows& rows, std::span<const Freedom> freedom) {
  std::vector<int> first{0};
  for (const Freedom& own : freedom) first.push_back(first.back() + own.count);
  std::vector<double> right(first.back());
  SymmetricMatrix matrix = squared(jacobian_of(rows, freedom, first, right), first.back());
  for (std::size_t v = 0; v < freedom.size(); ++v) {
    for (int i = first[v]; i < first[v + 1]; ++i) matrix.diagonal(i) += freedom[v].damping;
  }
  const bool same = factor_ && matrix.start == matrix_.start && matrix.row == matrix_.row;
  matrix_ = std::move(matrix);
  std::vector<Vec3> step(freedom.size());
  if (!factorize(same)) {
    for (std::size_t i = 0; i < matrix_.size(); ++i) matrix_.diagonal(i) *= 1 + diagonal_ridge;
    if (!factorize(same)) return step;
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
