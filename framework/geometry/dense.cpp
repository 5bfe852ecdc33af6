#include "geometry/dense.h"

#include <Eigen/LU>

namespace seamline {

std::vector<double> solve_dense(std::span<const double> matrix, std::span<const double> right) {
  const auto n = static_cast<Eigen::Index>(right.size());
  std::vector<double> solution(right.size());
  if (n == 0) return solution;
  const Eigen::FullPivLU<Eigen::MatrixXd> factors(Eigen::Map<const Eigen::MatrixXd>(matrix.data(), n, n));
  Eigen::Map<Eigen::VectorXd>(solution.data(), n) =
      factors.solve(Eigen::Map<const Eigen::VectorXd>(right.data(), n));
  return solution;
}

}  // namespace seamline
