#include <seamline/geometry/solve/lbfgs.hpp>

namespace seamline {
namespace {

/// In two sums, which the compiler can keep in one register.
double inner(std::span<const double> a, std::span<const double> b) {
  Vec2 sums{a.size() % 2 == 1 ? a.back() * b.back() : 0, 0};
  for (std::size_t i = 0; i + 1 < a.size(); i += 2) sums += Vec2{a[i] * b[i], a[i + 1] * b[i + 1]};
  return sums[0] + sums[1];
}

void add_multiple(std::span<double> sums, double factor, std::span<const double> terms) {
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += factor * terms[i];
}

std::vector<double> difference(std::span<const double> to, std::span<const double> from) {
  std::vector<double> result(to.begin(), to.end());
  add_multiple(result, -1, from);
  return result;
}

}  // namespace

void Lbfgs::make_step(std::span<double> gradient, const Preconditioner& preconditioner) const {
  const std::span<double> step = gradient;
  for (double& x : step) x = -x;
  std::vector<double> shares;
  for (const Secant& secant : secants_) {
    shares.push_back(inner(secant.move, step) / secant.curvature);
    add_multiple(step, -shares.back(), secant.gradient_change);
  }
  preconditioner(step);
  if (scale_ == Scale::fitted && !secants_.empty()) {
    std::vector<double> guess = secants_[0].gradient_change;
    preconditioner(guess);
    const double factor = secants_[0].curvature / inner(secants_[0].gradient_change, guess);
    for (double& x : step) x *= factor;
  }
  for (std::size_t i = secants_.size(); i-- > 0;) {
    const Secant& secant = secants_[i];
    add_multiple(step, shares[i] - inner(secant.gradient_change, step) / secant.curvature, secant.move);
  }
}

void Lbfgs::remember(std::span<const double> from, std::span<const double> to,
                     std::span<const double> gradient_before, std::span<const double> gradient_after) {
  Secant secant{difference(to, from), difference(gradient_after, gradient_before), 0};
  secant.curvature = inner(secant.move, secant.gradient_change);
  if (!(secant.curvature > 0)) return;
  secants_.push_front(std::move(secant));
  if (secants_.size() > memory_) secants_.pop_back();
}

}  // namespace seamline
