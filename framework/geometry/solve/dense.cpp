#include <seamline/geometry/solve/dense.hpp>

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace seamline {
namespace {

using ByRows = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>;

}  // namespace

std::vector<double> solve_dense(std::span<const double> matrix, std::span<const double> right) {
  const auto n = static_cast<Eigen::Index>(right.size());
  std::vector<double> solution(right.size());
  if (n == 0) return solution;
  const Eigen::FullPivLU<Eigen::MatrixXd> factors(Eigen::Map<const Eigen::MatrixXd>(matrix.data(), n, n));
  Eigen::Map<Eigen::VectorXd>(solution.data(), n) =
      factors.solve(Eigen::Map<const Eigen::VectorXd>(right.data(), n));
  return solution;
}

Matrix3 inverse(const Matrix3& matrix) {
  Matrix3 result;
  ByRows::Map(result[0].data()) = ByRows::Map(matrix[0].data()).inverse();
  return result;
}

Spectrum spectrum_of(const Matrix3& symmetric) {
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(ByRows::Map(symmetric[0].data()));
  Spectrum spectrum{};
  for (int i = 0; i < 3; ++i) {
    const Eigen::Vector3d vector = solver.eigenvectors().col(2 - i);
    Eigen::Index largest = 0;
    vector.cwiseAbs().maxCoeff(&largest);
    spectrum.values[i] = solver.eigenvalues()[2 - i];
    spectrum.vectors[i] = std::copysign(1.0, vector[largest]) * Vec3{vector[0], vector[1], vector[2]};
  }
  return spectrum;
}

}  // namespace seamline
