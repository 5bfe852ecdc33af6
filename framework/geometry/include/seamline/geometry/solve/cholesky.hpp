// The sparse Cholesky factorization P A P' = L L', by CHOLMOD.
#pragma once

#include <memory>

#include <seamline/geometry/solve/sparse.hpp>
#include <seamline/types.hpp>

namespace seamline {

namespace detail {
class Factor;
}

class NotDefinite : public std::runtime_error {
 public:
  NotDefinite() : std::runtime_error("the linear system is singular: the mesh is too degenerate") {}
};

/// The result does not depend on the number of threads. The solves may be used from several at once.
class Cholesky {
 public:
  /// The unknowns in `last` are eliminated after all others. Throws NotDefinite unless `matrix` is positive
  /// definite.
  explicit Cholesky(const SymmetricMatrix& matrix, std::span<const Index> last = {});
  Cholesky(Cholesky&& other) noexcept;
  Cholesky& operator=(Cholesky&& other) noexcept;
  ~Cholesky();

  /// For a matrix with the same pattern as the first, which spares ordering it. Throws as the constructor
  /// does, and then needs another call before it can solve.
  void refactorize(const SymmetricMatrix& matrix);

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
  std::unique_ptr<detail::Factor> factor_;
};

}  // namespace seamline
