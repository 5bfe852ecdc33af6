#include "flatten/tools/system.h"

#include <amd.h>

#include <numeric>
#include <utility>

namespace seamline {
namespace {

/// From so many unknowns on, CHOLMOD's supernodes are quicker.
constexpr std::size_t large_system = 40'000;
/// Slivers can be so stiff that rounding makes a matrix indefinite. These shares are added to the diagonal.
constexpr std::array paddings{1e-15, 1e-12, 1e-9, 1e-6, 1e-3};

Pair transposed_times(double m, Pair v) { return m * v; }
Pair transposed_times(const Columns& m, Pair v) {
  const Pair first = m.first * v;
  const Pair second = m.second * v;
  return Pair{first[0], second[0]} + Pair{first[1], second[1]};
}

/// False unless it is positive definite.
bool invert(double& m) {
  m = 1 / m;
  return m > 0 && m < infinity;
}
bool invert(Columns& m) {
  double factor = m.first[0] * m.second[1] - m.first[1] * m.first[1];
  if (!(m.first[0] > 0) || !invert(factor)) return false;
  m = {factor * Pair{m.second[1], -m.first[1]}, factor * Pair{-m.first[1], m.first[0]}};
  return true;
}

void pad(double& m, double share) { m *= 1 + share; }
void pad(Block& m, double share) { m += share * (m[0] + m[3]) * Block{1, 0, 0, 1}; }

/// Rows ascend in each column of the result.
SymmetricMatrix transposed_pattern(const SymmetricMatrix& pattern) {
  SymmetricMatrix result{std::vector<int>(pattern.size() + 2), std::vector<int>(pattern.row.size()), {}};
  for (const int row : pattern.row) ++result.start[row + 2];
  std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
  for (int j = 0; j < static_cast<int>(pattern.size()); ++j) {
    for (int k = pattern.start[j]; k < pattern.start[j + 1]; ++k)
      result.row[result.start[pattern.row[k] + 1]++] = j;
  }
  result.start.pop_back();
  return result;
}

SymmetricMatrix upper_pattern(std::span<const Edge> edges, std::span<const int> rank) {
  const auto size = static_cast<int>(rank.size());
  std::vector<int> first(size + 2, 1);
  first[0] = first[1] = 0;
  for (const auto& [a, b] : edges) ++first[std::min(rank[a], rank[b]) + 2];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<int> rows(first.back());
  for (int j = 0; j < size; ++j) rows[first[j + 1]++] = j;
  for (const auto& [a, b] : edges) rows[first[std::min(rank[a], rank[b]) + 1]++] = std::max(rank[a], rank[b]);

  SymmetricMatrix lower{std::vector<int>(size + 1), std::move(rows), {}};
  std::vector<int> seen(size, -1);
  int count = 0;
  for (int j = 0; j < size; ++j) {
    for (int k = first[j]; k < first[j + 1]; ++k) {
      if (std::exchange(seen[lower.row[k]], j) != j) lower.row[count++] = lower.row[k];
    }
    lower.start[j + 1] = count;
  }
  lower.row.resize(count);
  return transposed_pattern(lower);
}

SymmetricMatrix scalar_matrix(const SymmetricMatrix& pattern, const std::vector<double>& values) {
  return {pattern.start, pattern.row, values};
}

SymmetricMatrix scalar_matrix(const SymmetricMatrix& pattern, const std::vector<Block>& values) {
  SymmetricMatrix matrix{{0}, {}, {}};
  matrix.row.reserve(4 * values.size());
  matrix.value.reserve(4 * values.size());
  for (std::size_t j = 0; j < pattern.size(); ++j) {
    for (const int axis : {0, 1}) {
      for (int k = pattern.start[j]; k < pattern.start[j + 1]; ++k) {
        matrix.row.insert(matrix.row.end(), {2 * pattern.row[k], 2 * pattern.row[k] + 1});
        matrix.value.insert(matrix.value.end(), {values[k][2 * axis], values[k][2 * axis + 1]});
      }
      matrix.row.resize(matrix.row.size() + axis - 1);  // The entry below the diagonal.
      matrix.value.resize(matrix.row.size());
      matrix.start.push_back(static_cast<int>(matrix.row.size()));
    }
  }
  return matrix;
}

}  // namespace

template <class Entry>
System<Entry>::System(std::size_t size, std::span<const Edge> edges) : rank_(size) {
  std::iota(rank_.begin(), rank_.end(), 0);
  upper_ = upper_pattern(edges, rank_);
  values_.resize(upper_.row.size());
  if (size >= large_system) return;
  std::vector<int> order(size);
  const int count = static_cast<int>(size);
  if (amd_order(count, upper_.start.data(), upper_.row.data(), order.data(), nullptr, nullptr) < AMD_OK)
    throw std::bad_alloc();
  for (int step = 0; step < count; ++step) rank_[order[step]] = step;
  upper_ = upper_pattern(edges, rank_);
  analyze();
}

/// Row k of L has what lies on the elimination tree's paths from the matrix's entries up to k.
template <class Entry>
void System<Entry>::analyze() {
  const auto size = static_cast<int>(rank_.size());
  std::vector<int> parent(size, -1);
  std::vector<int> seen(size);
  by_rows_.start.assign(size + 1, 0);
  by_rows_.row.reserve(5 * upper_.row.size());
  for (int k = 0; k < size; ++k) {
    seen[k] = k;
    for (int p = upper_.start[k]; p < upper_.start[k + 1]; ++p) {
      for (int j = upper_.row[p]; seen[j] != k; j = parent[j]) {
        if (parent[j] < 0) parent[j] = k;
        seen[j] = k;
        by_rows_.row.push_back(j);
      }
    }
    by_rows_.start[k + 1] = static_cast<int>(by_rows_.row.size());
  }
  by_columns_ = transposed_pattern(by_rows_);
  by_rows_ = transposed_pattern(by_columns_);
  const std::vector<int>& start = by_columns_.start;
  alike_.assign(size, 1);
  for (int j = size - 2; j >= 0; --j) {
    if (parent[j] == j + 1 && start[j + 1] - start[j] == start[j + 2] - start[j + 1] + 1)
      alike_[j] += alike_[j + 1];
  }
  lower_.resize(by_rows_.row.size());
  inverse_pivots_.resize(size);
}

template <class Entry>
bool System<Entry>::has(Index a, Index b) const {
  const auto [row, column] = std::minmax(rank_[a], rank_[b]);
  const auto rows = upper_.row.begin();
  return std::binary_search(rows + upper_.start[column], rows + upper_.start[column + 1], row);
}

template <class Entry>
bool System<Entry>::eliminate() {
  using Packed = typename Bundle<Entry>::Packed;
  Bundle<Entry> bundle{};
  std::vector<Packed> work(rank_.size());
  std::vector<int> filled = by_columns_.start;
  const int* start = by_columns_.start.data();
  const int* rows = by_columns_.row.data();
  Entry* lower = lower_.data();
  for (std::size_t k = 0; k < rank_.size(); ++k) {
    for (int p = upper_.start[k]; p < upper_.start[k + 1]; ++p) work[upper_.row[p]] = packed(values_[p]);
    Packed pivot = std::exchange(work[k], Packed{});
    for (int p = by_rows_.start[k], end = by_rows_.start[k + 1]; p < end; p += bundle.width) {
      const int j = by_rows_.row[p];
      const int width = bundle.width = std::min({alike_[j], end - p, bundle.widest});
      bundle.rows = {rows + start[j] + width - 1, rows + filled[j]};
      for (int i = 0; i < width; ++i) {
        const Packed known = bundle.multipliers[i] = std::exchange(work[j + i], Packed{});
        const Entry& entry = lower[filled[j + i]++] =
            transposed(unpacked(times(packed(inverse_pivots_[j + i]), known)));
        subtract(pivot, times(packed(entry), known));
        const Entry* column = lower + start[j + i];
        for (int next = i + 1; next < width; ++next)
          subtract(work[j + next], times(packed(*column++), known));
        bundle.columns[i] = column;
      }
      if (!bundle.rows.empty()) subtract(work.data(), bundle);
    }
    if (!invert(pivot)) return false;
    inverse_pivots_[k] = unpacked(pivot);
  }
  return true;
}

template <class Entry>
bool System<Entry>::hand_over() {
  const SymmetricMatrix matrix = scalar_matrix(upper_, values_);
  try {
    if (large_) {
      large_->refactorize(matrix);
    } else {
      large_.emplace(matrix);
    }
  } catch (const NotDefinite&) {
    return false;
  }
  return true;
}

template <class Entry>
bool System<Entry>::factorize() {
  for (const double padding : paddings) {
    for (Index v = 0; v < rank_.size(); ++v) pad(diagonal(v), padding);
    if (rank_.size() >= large_system ? hand_over() : eliminate()) return true;
  }
  return false;
}

template <class Entry>
void System<Entry>::solve(std::span<Vec2> x) const {
  const std::size_t size = x.size();
  if (large_) {
    const auto place = [&](std::size_t v, std::size_t axis) {
      return std::is_same_v<Entry, double> ? axis * size + v : 2 * v + axis;
    };
    std::vector<double> columns(2 * size);
    for (std::size_t i = 0; i < 2 * size; ++i) columns[place(i / 2, i % 2)] = x[i / 2][i % 2];
    large_->solve(columns);
    for (std::size_t v = 0; v < size; ++v) x[v] = {columns[place(v, 0)], columns[place(v, 1)]};
    return;
  }
  std::vector<Pair> y(size);
  for (std::size_t v = 0; v < size; ++v) y[rank_[v]] = packed(x[v]);
  const int* start = by_columns_.start.data();
  const int* rows = by_columns_.row.data();
  const Entry* lower = lower_.data();
  for (std::size_t j = 0; j < size; ++j) {
    const Pair known = y[j];
    for (int q = start[j], end = start[j + 1]; q < end; ++q) y[rows[q]] -= times(packed(lower[q]), known);
  }
  for (std::size_t j = size; j-- > 0;) {
    Pair sum = times(packed(inverse_pivots_[j]), y[j]);
    for (int q = start[j + 1], begin = start[j]; q-- > begin;)
      sum -= transposed_times(packed(lower[q]), y[rows[q]]);
    y[j] = sum;
  }
  for (std::size_t v = 0; v < size; ++v) x[v] = unpacked(y[rank_[v]]);
}

template class System<double>;
template class System<Block>;

}  // namespace seamline
