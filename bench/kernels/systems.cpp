// The flatteners' own solver beside the libraries', on a matrix with a 2 x 2 block for each edge. Each case
// orders once, and then factorizes and solves as often as a flattener does for a piece.
#include <Eigen/SparseCholesky>

#include "cases.h"
#include "flatten/tools/system.h"

namespace seamline {
namespace {

constexpr int factorizations = 4;
constexpr int solves_each = 6;
constexpr Block coupling{-1, 0.2, 0.2, -1};

std::vector<Edge> edges_of(const shapes::Model& model) {
  std::vector<Edge> edges;
  for (Index side = 0; side < 3 * model.triangles.size(); ++side)
    edges.push_back({tail(model.triangles, side), head(model.triangles, side)});
  return edges;
}

SymmetricMatrix scalar_matrix(const shapes::Model& model) {
  std::vector<MatrixEntry> entries;
  for (const auto& [a, b] : edges_of(model)) {
    const int row = 2 * static_cast<int>(a);
    const int column = 2 * static_cast<int>(b);
    for (int k = 0; k < 4; ++k) entries.push_back({row + k % 2, column + k / 2, coupling[k]});
    for (const int i : {row, row + 1, column, column + 1}) entries.push_back({i, i, 1.25});
  }
  return symmetric_matrix(2 * model.positions.size(), entries);
}

void own_solver(benchmark::State& state, const shapes::Model& model) {
  const std::vector<Edge> edges = edges_of(model);
  while (state.KeepRunning()) {
    System<Block> system(model.positions.size(), edges);
    for (const auto& [a, b] : edges) {
      system.add(a, b, coupling);
      for (const Index v : {a, b}) system.diagonal(v) += Block{1.25, 0, 0, 1.25};
    }
    for (int i = 0; i < factorizations * solves_each; ++i) {
      if (i % solves_each == 0 && !system.factorize()) throw NotDefinite();
      std::vector<Vec2> x(model.positions.size(), {1, 2});
      system.solve(x);
    }
  }
}

void by_eigen(benchmark::State& state, const shapes::Model& model) {
  const SymmetricMatrix upper = scalar_matrix(model);
  const auto size = static_cast<Eigen::Index>(upper.size());
  const Eigen::SparseMatrix<double> matrix = Eigen::Map<const Eigen::SparseMatrix<double>>(
      size, size, upper.start.back(), upper.start.data(), upper.row.data(), upper.value.data());
  while (state.KeepRunning()) {
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>, Eigen::Upper> solver;
    solver.analyzePattern(matrix);
    for (int i = 0; i < factorizations * solves_each; ++i) {
      if (i % solves_each == 0) solver.factorize(matrix);
      benchmark::DoNotOptimize(solver.solve(Eigen::VectorXd::Ones(size)).eval());
    }
  }
}

void by_cholmod(benchmark::State& state, const shapes::Model& model) {
  const SymmetricMatrix matrix = scalar_matrix(model);
  while (state.KeepRunning()) {
    Cholesky factor(matrix);
    for (int i = 0; i < factorizations * solves_each; ++i) {
      if (i > 0 && i % solves_each == 0) factor.refactorize(matrix);
      std::vector<double> x(matrix.size(), 1);
      factor.solve(x);
    }
  }
}

}  // namespace

void add_systems(const shapes::Model& disk) {
  add_case("blocks/own", disk, own_solver);
  add_case("blocks/eigen", disk, by_eigen);
  add_case("blocks/cholmod", disk, by_cholmod);
}

}  // namespace seamline
