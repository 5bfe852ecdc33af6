// CHOLMOD's sparse Cholesky factorization, P A P' = L L'.
#pragma once

#include <memory>
#include <seamline/types.hpp>

#include "geometry/sparse.h"

namespace seamline {

/// The result does not depend on the number of threads. The solves may be used from several threads at once.
class Cholesky {
 public:
  /// The unknowns in `last` are eliminated after all others. Throws unless `matrix` is positive definite.
  explicit Cholesky(const SymmetricMatrix& matrix, std::span<const Index> last = {});
  ~Cholesky();

  // Each of these works in place, on one or more columns that stand one after another.

  /// Solves A x = b.
  void solve(std::span<double> columns) const;
  /// Solves L y = b, in the order of elimination.
  void forward(std::span<double> columns) const;
  /// Solves L' x = y, in the order of elimination.
  void backward(std::span<double> columns) const;

  /// The unknown that is eliminated at each step.
  std::span<const int> order() const;
  /// The last `size` rows and columns of L: the lower triangle, packed by columns.
  std::vector<double> last_block(std::size_t size) const;

 private:
  struct State;
  void run(int system, std::span<double> columns) const;

  std::unique_ptr<State> state_;
};

}  // namespace seamline
