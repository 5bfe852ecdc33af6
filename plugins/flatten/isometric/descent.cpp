#include "flatten/isometric/descent.h"

#include <deque>

namespace seamline::isometric {
namespace {

constexpr std::size_t memory = 6;
constexpr double shortest_stride = 1e-12;
/// A matrix whose steps must be cut shorter than this is no longer worth using.
constexpr double poor_stride = 0.1;
/// Of its area in one step. A tiny face could otherwise be crushed without the energy noticing.
constexpr double least_share_kept = 0.2;
/// Of the gain that the slope promises: Armijo's condition.
constexpr double least_gain = 0.05;

struct Secant {
  std::vector<Vec2> move;
  std::vector<Vec2> change;  ///< Of the gradient.
  double curvature;
  double share = 0;
};

std::vector<Vec2> next_step(const State& state, std::deque<Secant>& secants, const DescentOptions& options) {
  std::vector<Vec2> step(state.points.size());
  add_multiple(step, -1, state.gradient);
  for (Secant& s : secants) {
    s.share = inner(s.move, step) / s.curvature;
    add_multiple(step, -s.share, s.change);
  }
  options.solve(step);
  for (auto s = secants.rbegin(); s != secants.rend(); ++s)
    add_multiple(step, s->share - inner(s->change, step) / s->curvature, s->move);
  return step;
}

void remember(const State& before, const State& after, std::deque<Secant>& secants) {
  Secant secant{after.points, after.gradient, 0};
  add_multiple(secant.move, -1, before.points);
  add_multiple(secant.change, -1, before.gradient);
  secant.curvature = inner(secant.move, secant.change);
  if (!(secant.curvature > 0)) return;
  if (secants.size() == memory) secants.pop_back();
  secants.push_front(std::move(secant));
}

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
  std::deque<Secant> secants;
  State reached;
  double last_gain = infinity;
  for (std::size_t steps = 0; steps < options.most_steps; ++steps) {
    if (state.value <= rounding) return {End::settled, steps};
    effort.poll();
    const std::vector<Vec2> step = next_step(state, secants, options);
    const double promise = -inner(state.gradient, step) / 2;
    if (!(promise > rounding)) return {promise > -rounding ? End::settled : End::stalled, steps};
    std::vector<Vec2> bend;
    if (options.curved && steps == 0) options.solve(bend = energy.bending_forces(state.points, step));
    const double stride = search(energy, state, step, bend, reached);
    if (stride == 0) return {End::stalled, steps};
    remember(state, reached, secants);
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
