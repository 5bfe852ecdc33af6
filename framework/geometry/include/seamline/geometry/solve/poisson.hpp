// Poisson problems L x = s on a connected surface, where L is its Laplacian, I its inside, B its boundary.
// All solves may be used from several threads at once.
#pragma once

#include <mutex>
#include <optional>

#include <seamline/geometry/solve/cholesky.hpp>

namespace seamline {

/// With x given on some vertices.
class DirichletSolver {
 public:
  /// At least one vertex must be fixed.
  DirichletSolver(const SymmetricMatrix& laplacian, std::vector<Index> fixed);

  /// With x = 0 on the fixed vertices. In place, on one or more columns of sources.
  void solve(std::span<double> columns) const;
  /// With no source, and these values on the fixed vertices.
  std::vector<double> extend(const SymmetricMatrix& laplacian, std::span<const double> values) const;

 private:
  std::size_t size_;
  std::vector<Index> fixed_;
  Cholesky factor_;
};

/// The problem as the boundary sees it: S x_B = reduce(s), with S = L_BB - L_BI inverse(L_II) L_IB.
///
/// With B eliminated last, the final block T of the one Cholesky factor has T T' = S, but for the 1 on
/// the diagonal that makes L definite. So all that stays on the boundary costs |B|^2, and extending it
/// inwards costs one back-substitution. T is dense: where that would cost too much, as on a long strip,
/// L_II and L get a factorization each instead.
class BoundaryOperator {
 public:
  enum class Method { automatic, one_factorization, two_factorizations };

  BoundaryOperator(SymmetricMatrix laplacian, std::vector<Index> boundary, Method method = Method::automatic);

  int factorizations() const { return interior_ ? 2 : 1; }

  /// s_B - L_BI inverse(L_II) s_I, for a source on all vertices.
  std::vector<double> reduce(std::span<const double> source) const;
  /// S x_B: from values to the flux that goes with them.
  std::vector<double> dirichlet_to_neumann(std::span<const double> values) const;
  /// The reverse. The flux loses its mean first, and the values have mean 0.
  std::vector<double> neumann_to_dirichlet(std::span<const double> flux) const;
  /// The harmonic functions with these boundary values, on all vertices.
  std::vector<Vec2> extend(std::span<const Vec2> values) const;

 private:
  std::vector<double> to_block_order(std::span<const double> values) const;
  std::vector<double> from_block_order(std::span<const double> values) const;
  std::vector<double> on_boundary(std::span<const double> values) const;

  std::size_t size_;
  std::vector<Index> boundary_;
  mutable std::optional<Cholesky> whole_;
  // With one factorization:
  std::vector<double> block_;
  std::vector<Index> slot_;  ///< Where each boundary vertex stands in the block.
  // With two:
  SymmetricMatrix laplacian_;
  std::optional<DirichletSolver> interior_;
  mutable std::mutex mutex_;  ///< `whole_` is then made on first use.
};

}  // namespace seamline
