#include "flatten/isometric/relax.h"

#include <cstdio>

#include "flatten/isometric/tune.h"

namespace seamline::isometric {
namespace {

using End = Descent::End;

/// The Hessian at rest lies between 0 and 8 times the Laplacian.
const double laplacian_stiffness = tune("LAP", 6);
const std::size_t most_laplacian_steps = tune("LSTEPS", 30);
const std::size_t steps_per_factorization = tune("NSTEPS", 6);
const std::size_t most_factorizations = tune("MOSTF", 200);
constexpr int most_tightenings = 12;
/// Of the tolerance. What is left to gain is a few times what the last steps gained.
const double step_share = tune("SHARE", 0.2);
/// Multipliers that leave more than this share of the error get a stiffer penalty.
constexpr double slow_progress = 0.5;
constexpr double stiffening = 4;
const bool trace = tune("TRACE", 0) > 0;

}  // namespace

Relaxation relax_by_laplacian(const Membrane& membrane, const System<double>& laplacian,
                              std::vector<Vec2>& points, const Effort& effort) {
  const Energy energy(membrane);
  State state{points};
  if (!energy.evaluate(state)) return {0, 0, false};
  const auto solve = [&](std::span<Vec2> forces) {
    laplacian.solve(forces);
    for (Vec2& v : forces) v = (1 / laplacian_stiffness) * v;
  };
  const double first = state.value;
  const Descent descent = descend(
      energy, state, {solve, false, most_laplacian_steps, step_share * effort.tolerance, effort.should_stop});
  if (trace)
    std::fprintf(stderr, "L n %zu E %.5g -> %.5g steps %zu end %d\n", points.size(), first / membrane.area,
                 state.value / membrane.area, descent.steps, int(descent.end));
  points = std::move(state.points);
  return {descent.steps, 0, descent.end == End::settled};
}

Relaxation relax(Energy& energy, std::vector<Vec2>& points, const Effort& effort) {
  State state{points};
  if (!energy.evaluate(state)) return {0, 0, false};
  const DescentOptions options{[&](std::span<Vec2> forces) { energy.solve(forces); }, true,
                               steps_per_factorization, step_share * effort.tolerance, effort.should_stop};
  Relaxation result{0, 0, state.value <= least_energy(energy.membrane())};
  bool is_stale = true;
  int tightenings = 0;
  double last_error = infinity;
  while (!result.settled && result.factorizations < most_factorizations) {
    if (is_stale) {
      if (!energy.factorize(state.points)) break;
      ++result.factorizations;
    }
    const double before = state.value;
    const Descent descent = descend(energy, state, options);
    if (trace)
      std::fprintf(stderr, " N%c n %zu E %.5g -> %.5g steps %zu end %d ties %.3g forb %.3g\n",
                   is_stale ? '*' : ' ', points.size(), before / energy.membrane().area,
                   state.value / energy.membrane().area, descent.steps, int(descent.end),
                   energy.ties().error(state.points), energy.forbidden_strain(state.points));
    result.steps += descent.steps;
    if (descent.end == End::stopped || (is_stale && descent.end == End::stalled && descent.steps == 0)) break;
    const bool is_slow =
        descent.end == End::out_of_steps && before - state.value < options.tolerance * before;
    is_stale = descent.end != End::settled;
    if (is_stale && !is_slow) continue;

    const double error = std::max(energy.ties().error(state.points) / Ties::aim,
                                  energy.forbidden_strain(state.points) / Energy::aim);
    result.settled = error <= 1 || tightenings++ == most_tightenings;
    if (result.settled) break;
    const bool stiffens = error > slow_progress * last_error;
    last_error = error;
    energy.tighten(state.points, stiffens ? stiffening : 1);
    energy.evaluate(state);
    is_stale = is_stale || stiffens;
  }
  points = std::move(state.points);
  return result;
}

}  // namespace seamline::isometric
