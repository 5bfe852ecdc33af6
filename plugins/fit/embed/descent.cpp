#include "fit/embed/descent.h"

#include <numeric>

namespace seamline {
namespace {

/// These take about as long as the factorization.
constexpr int steps_per_round = 12;
constexpr int most_halvings = 30;
/// The share of the promised descent that a step must reach.
constexpr double armijo = 1e-4;
/// A step that promises less energy per area than this would change the strain by 1e-8.
constexpr double no_energy = 1e-16;

using Vector = std::vector<double>;

double inner(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

Vector plus(Vector a, double factor, const Vector& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += factor * b[i];
  return a;
}

struct Secant {
  Vector step;
  Vector change;     ///< Of the gradient.
  double curvature;  ///< Their product.
};

Vector uphill(Vector way, const Cholesky& factor, const std::vector<Secant>& secants) {
  Vector shares(secants.size());
  for (std::size_t i = secants.size(); i-- > 0;) {
    shares[i] = inner(secants[i].step, way) / secants[i].curvature;
    way = plus(std::move(way), -shares[i], secants[i].change);
  }
  factor.solve(way);
  for (std::size_t i = 0; i < secants.size(); ++i) {
    const double share = shares[i] - inner(secants[i].change, way) / secants[i].curvature;
    way = plus(std::move(way), share, secants[i].step);
  }
  return way;
}

}  // namespace

double Descent::round(double bending, const std::function<bool()>& stop) {
  Vector gradient;
  const double before = shell_.energy(x_, bending, gradient);
  if (before < no_energy * shell_.area()) return 0;
  const SymmetricMatrix stiffness = shell_.stiffness(x_, bending);
  if (factor_) {
    factor_->refactorize(stiffness);
  } else {
    factor_.emplace(stiffness);
  }
  double energy = before;
  std::vector<Secant> secants;
  for (int step = 0; step < steps_per_round && !stop(); ++step) {
    const Vector way = uphill(gradient, *factor_, secants);
    const double promise = inner(way, gradient);
    if (!(promise > no_energy * shell_.area())) break;
    Vector x;
    Vector next_gradient;
    double next = infinity;
    for (int halvings = 0; halvings < most_halvings; ++halvings) {
      const double stride = std::ldexp(1, -halvings);
      x = plus(x_, -stride, way);
      next = shell_.energy(x, bending, next_gradient);
      if (next <= energy - armijo * stride * promise) break;
    }
    if (!(next < energy)) break;
    Secant secant{plus(x, -1, x_), plus(next_gradient, -1, gradient), 0};
    secant.curvature = inner(secant.step, secant.change);
    if (secant.curvature > 0) secants.push_back(std::move(secant));
    x_ = std::move(x);
    gradient = std::move(next_gradient);
    energy = next;
  }
  return 1 - energy / before;
}

}  // namespace seamline
