#include "flatten/isometric/descent.h"

#include <seamline/geometry/solve/lbfgs.hpp>

namespace seamline::isometric {
namespace {

constexpr std::size_t memory = 6;
constexpr double shortest_stride = 1e-12;
/// A matrix whose steps must be cut shorter than this is no longer worth using.
constexpr double poor_stride = 0.1;
/// Share of a face's area that one step must leave it. A tiny face could otherwise be crushed without the
/// energy noticing.
constexpr double least_share_kept = 0.2;
/// Share of the gain that the slope promises: Armijo's condition.
constexpr double least_gain = 0.05;

bool crushes(const State& before, const State& after) {
  for (std::size_t f = 0; f < before.determinants.size(); ++f) {
    if (after.determinants[f] < least_share_kept * before.determinants[f]) return true;
  }
  return false;
}

/// Returns the stride that leads to `reached`, or 0. `bend` may be empty.
double search(const Energy& energy, const State& state, std::span<const Vec2> step,
              std::span<const Vec2> bend, State& reached) {
  const double slope = -inner(state.gradient, step);
  for (double stride = 1; stride > shortest_stride;) {
    reached.points = state.points;
    add_multiple(reached.points, stride, step);
    if (!bend.empty()) add_multiple(reached.points, stride * stride, bend);
    if (!energy.evaluate(reached) || crushes(state, reached)) {
      stride /= 2;
      continue;
    }
    const double gain = (state.value - reached.value) / (stride * slope);
    if (gain >= least_gain) return stride;
    stride *= std::max(0.3, 0.5 / (1 - gain));  // The lowest point of a parabola.
  }
  return 0;
}

}  // namespace

double least_energy(const Membrane& membrane) { return 1e-14 * membrane.area; }

Descent descend(const Energy& energy, State& state, const DescentOptions& options, const Effort& effort) {
  using End = Descent::End;
  const double rounding = least_energy(energy.membrane());
  Lbfgs lbfgs(memory);
  State reached;
  double last_gain = infinity;
  for (std::size_t steps = 0; steps < options.most_steps; ++steps) {
    if (state.value <= rounding) return {End::settled, steps};
    effort.poll();
    std::vector<Vec2> step = state.gradient;
    lbfgs.make_step(coordinates_of(step), [&](std::span<double> x) { options.solve(points_of<2>(x)); });
    const double promise = -inner(state.gradient, step) / 2;
    if (!(promise > rounding)) return {promise > -rounding ? End::settled : End::stalled, steps};
    std::vector<Vec2> bend;
    if (options.curved && steps == 0) options.solve(bend = energy.bending_forces(state.points, step));
    const double stride = search(energy, state, step, bend, reached);
    if (stride == 0) return {End::stalled, steps};
    lbfgs.remember(coordinates_of(state.points), coordinates_of(reached.points),
                   coordinates_of(state.gradient), coordinates_of(reached.gradient));
    const double gain = std::max(state.value - reached.value, promise);
    std::swap(state, reached);
    if (steps == 0 && options.is_fresh && stride == 1) last_gain = 0;
    if (gain + last_gain < options.tolerance * state.value) return {End::settled, steps + 1};
    if (stride < poor_stride || state.value < options.stale_below) return {End::stalled, steps + 1};
    last_gain = gain;
  }
  return {End::out_of_steps, options.most_steps};
}

}  // namespace seamline::isometric
