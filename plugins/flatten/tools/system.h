// Sparse positive definite systems whose unknowns are points in the plane.
#pragma once

#include <optional>

#include <seamline/geometry/solve/cholesky.hpp>
#include "flatten/tools/blocks.h"

namespace seamline {

using Edge = std::array<Index, 2>;

/// An Entry is a Block, or a double that acts on both axes alike. Small systems are factorized here, as
/// L D L' by rows, which is quicker for them than CHOLMOD and spares a run its loading.
template <class Entry>
class System {
 public:
  /// The matrix may have entries on its diagonal and at `edges`, which may repeat. They start at 0.
  System(std::size_t size, std::span<const Edge> edges);

  bool has(Index a, Index b) const;
  void clear() { std::ranges::fill(values_, Entry{}); }
  Entry& diagonal(Index v) { return values_[upper_.start[rank_[v] + 1] - 1]; }
  /// To the entry in row a and column b, and its transpose to the one across the diagonal.
  void add(Index a, Index b, const Entry& entry) {
    const auto [row, column] = std::minmax(rank_[a], rank_[b]);
    int k = upper_.start[column];
    while (upper_.row[k] != row) ++k;
    if (rank_[a] <= rank_[b]) values_[k] += entry;
    if (rank_[a] >= rank_[b]) values_[k] += transposed(entry);
  }

  /// False if even a heavier diagonal leaves the matrix indefinite.
  [[nodiscard]] bool factorize();
  /// In place.
  void solve(std::span<Vec2> x) const;

 private:
  void analyze();
  bool eliminate();
  bool hand_over();

  std::vector<int> rank_;  ///< When each unknown is eliminated. All below goes by that.
  SymmetricMatrix upper_;  ///< Only its pattern.
  std::vector<Entry> values_;
  SymmetricMatrix by_rows_;     ///< The pattern of L, without the diagonal.
  SymmetricMatrix by_columns_;  ///< The same.
  std::vector<int> alike_;    ///< How many columns in a row, from this one on, have the same rows below them.
  std::vector<Entry> lower_;  ///< By columns.
  std::vector<Entry> inverse_pivots_;
  std::optional<Cholesky> large_;
};

}  // namespace seamline
