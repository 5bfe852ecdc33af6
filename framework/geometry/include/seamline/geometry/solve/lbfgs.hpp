// The steps of limited-memory BFGS (Nocedal, "Updating Quasi-Newton Matrices with Limited Storage", 1980).
#pragma once

#include <deque>
#include <functional>
#include <seamline/geometry/vec.hpp>
#include <span>
#include <vector>

namespace seamline {

/// The line search is the caller's, since it knows which steps are allowed.
class Lbfgs {
 public:
  /// Multiplies by a positive definite guess at the inverse of the Hessian, in place.
  using Preconditioner = std::function<void(std::span<double>)>;
  /// Whether that guess has the right size, or is scaled to fit the last step.
  enum class Scale { given, fitted };

  explicit Lbfgs(std::size_t memory, Scale scale = Scale::given) : memory_(memory), scale_(scale) {}

  /// Turns a gradient into the step that goes with it, in place.
  void make_step(std::span<double> gradient, const Preconditioner& preconditioner) const;

  /// Learns from a step that was taken, unless the function did not curve upwards along it.
  void remember(std::span<const double> from, std::span<const double> to,
                std::span<const double> gradient_before, std::span<const double> gradient_after);

 private:
  struct Secant {
    std::vector<double> move;
    std::vector<double> gradient_change;
    double curvature;
  };

  std::size_t memory_;
  Scale scale_;
  std::deque<Secant> secants_;  ///< The newest first.
};

/// The coordinates of points, one after another.
template <std::size_t N>
std::span<double> coordinates_of(std::vector<Vec<N>>& points) {
  return {reinterpret_cast<double*>(points.data()), N * points.size()};
}

/// The reverse.
template <std::size_t N>
std::span<Vec<N>> points_of(std::span<double> coordinates) {
  return {reinterpret_cast<Vec<N>*>(coordinates.data()), coordinates.size() / N};
}

}  // namespace seamline
