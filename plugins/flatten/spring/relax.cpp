#include "flatten/spring/relax.h"

#include <seamline/geometry/base/parallel.hpp>

namespace seamline {
namespace {

constexpr std::size_t most_steps = 300;
constexpr double shortest_stride = 1e-9;

/// The share of the energy that a further step must promise. Small pieces can afford all digits.
double tolerance(std::size_t vertices) {
  return 2e-3 * std::pow(std::min(1.0, static_cast<double>(vertices) / 100), 8);
}

}  // namespace

Relaxation relax(const Springs& springs, std::vector<Vec2>& points,
                 const std::function<bool()>& should_stop) {
  Relaxation result;
  double energy = springs.energy(points);
  std::vector<Vec2> moved(points.size());
  result.at_rest = energy <= springs.least_energy();
  if (result.at_rest) return result;
  System<Block> system(points.size(), springs.edges());
  const auto compliance = [&](std::vector<Vec2> forces) {
    system.solve(forces);
    return forces;
  };
  for (; !result.at_rest && result.steps < most_steps && !(should_stop && should_stop()); ++result.steps) {
    springs.stiffen(system, points);
    if (!system.factorize()) throw NotDefinite();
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
