// The small quadratic program that gives a set of cones their angles.
#pragma once

#include <optional>
#include <vector>

namespace seamline {

/// Minimise x' H x - 2 b' x within bounds, and with a given sum if there is one.
struct AngleProblem {
  std::vector<double> hessian;  ///< Whole, and positive semidefinite.
  std::vector<double> linear;
  std::vector<double> low;
  std::vector<double> high;
  std::optional<double> sum;
};

struct AngleSolution {
  std::vector<double> angles;
  double energy = 0;
};

/// The sum always holds. Where the bounds do not allow it, they give way.
AngleSolution solve_angles(AngleProblem problem);

}  // namespace seamline
