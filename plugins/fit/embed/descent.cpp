#include "fit/embed/descent.h"

#include <numeric>
#include <seamline/geometry/solve/lbfgs.hpp>

namespace seamline {
namespace {

/// These take about as long as the factorization.
constexpr int steps_per_round = 12;
constexpr int most_halvings = 30;
/// The share of the promised descent that a step must reach.
constexpr double armijo = 1e-4;
/// A step that promises less energy per area than this would change the strain by 1e-8.
constexpr double no_energy = 1e-16;

}  // namespace

double Descent::round(double bending, const std::function<bool()>& stop) {
  std::vector<double> gradient;
  const double before = shell_.energy(x_, bending, gradient);
  if (before < no_energy * shell_.area()) return 0;
  const SymmetricMatrix stiffness = shell_.stiffness(x_, bending);
  if (factor_) {
    factor_->refactorize(stiffness);
  } else {
    factor_.emplace(stiffness);
  }
  double energy = before;
  Lbfgs lbfgs(steps_per_round);
  for (int step = 0; step < steps_per_round && !stop(); ++step) {
    std::vector<double> way = gradient;
    lbfgs.make_step(way, [&](std::span<double> forces) { factor_->solve(forces); });
    const double promise = -std::inner_product(way.begin(), way.end(), gradient.begin(), 0.0);
    if (!(promise > no_energy * shell_.area())) break;
    std::vector<double> x(x_.size());
    std::vector<double> next_gradient;
    double next = infinity;
    for (int halvings = 0; halvings < most_halvings; ++halvings) {
      const double stride = std::ldexp(1, -halvings);
      for (std::size_t i = 0; i < x.size(); ++i) x[i] = x_[i] + stride * way[i];
      next = shell_.energy(x, bending, next_gradient);
      if (next <= energy - armijo * stride * promise) break;
    }
    if (!(next < energy)) break;
    lbfgs.remember(x_, x, gradient, next_gradient);
    x_ = std::move(x);
    gradient = std::move(next_gradient);
    energy = next;
  }
  return 1 - energy / before;
}

}  // namespace seamline
