#include "flatten/spring/relax.h"

#include <optional>

#include "base/parallel.h"
#include "geometry/cholesky.h"

namespace seamline {
namespace {

constexpr std::size_t most_steps = 300;
constexpr double shortest_stride = 1e-9;

/// The share of the energy that a further step must promise. Small pieces can afford all digits.
double tolerance(std::size_t vertices) {
  return 2e-3 * std::pow(std::min(1.0, static_cast<double>(vertices) / 100), 8);
}

/// From forces to the displacements that balance them.
class Compliance {
 public:
  /// Slivers can be so stiff that rounding makes the matrix indefinite. A heavier diagonal mends that.
  void factorize(SymmetricMatrix stiffness) {
    for (;; padding_ *= 100) {
      for (std::size_t i = 0; i < stiffness.size(); ++i) stiffness.diagonal(i) *= 1 + padding_;
      try {
        if (factor_) {
          factor_->refactorize(stiffness);
        } else {
          factor_.emplace(stiffness);
        }
        return;
      } catch (const std::runtime_error&) {
        if (padding_ > 1e-3) throw;
      }
    }
  }

  std::vector<Vec2> operator()(std::vector<Vec2> forces) const {
    factor_->solve({forces[0].data(), 2 * forces.size()});
    return forces;
  }

 private:
  std::optional<Cholesky> factor_;
  double padding_ = 1e-14;
};

}  // namespace

Relaxation relax(const Springs& springs, std::vector<Vec2>& points,
                 const std::function<bool()>& should_stop) {
  Compliance compliance;
  Relaxation result;
  double energy = springs.energy(points);
  std::vector<Vec2> moved(points.size());
  result.at_rest = energy <= springs.least_energy();
  for (; !result.at_rest && result.steps < most_steps && !(should_stop && should_stop()); ++result.steps) {
    compliance.factorize(springs.stiffness(points));
    const std::vector<Vec2> forces = springs.forces(points);
    const std::vector<Vec2> step = compliance(forces);
    // Along a parabola, the long arms of a piece swing into place in a few steps.
    const std::vector<Vec2> bend = compliance(springs.bending_forces(points, step));
    const double promise = parallel_sum(step.size(), [&](std::size_t v) { return dot(forces[v], step[v]); });
    double stride = 1;
    for (; stride > shortest_stride; stride *= 0.6) {
      for (std::size_t v = 0; v < moved.size(); ++v)
        moved[v] = points[v] + stride * (step[v] + stride * bend[v]);
      const double reached = springs.energy(moved);
      if (!(reached < energy - 0.1 * stride * promise)) continue;
      energy = reached;
      points.swap(moved);
      break;
    }
    result.at_rest = stride <= shortest_stride || promise < tolerance(points.size()) * energy ||
                     energy <= springs.least_energy();
  }
  return result;
}

}  // namespace seamline
