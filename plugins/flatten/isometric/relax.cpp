#include "flatten/isometric/relax.h"

namespace seamline::isometric {
namespace {

using End = Descent::End;

/// The Hessian at rest lies between 0 and 8 times the Laplacian.
constexpr double laplacian_stiffness = 6;
/// A face with less of its area is too stiff for the plain Laplacian.
constexpr double badly_crushed = 0.4;
/// Share of the energy at which a stiffened Laplacian was made.
constexpr double stale_share = 0.3;
constexpr std::size_t steps_per_laplacian = 30;
constexpr std::size_t most_laplacians = 100;
constexpr std::size_t steps_per_hessian = 3;
constexpr std::size_t most_hessians = 200;
/// So many are made even when time has run out, or an ordinary piece would come out half done.
constexpr std::size_t usual_factorizations = 12;
/// Share of the tolerance. What is left to gain is a few times what the last steps gained.
constexpr double laplacian_step_share = 0.2;
constexpr double hessian_step_share = 0.5;
constexpr int most_tightenings = 12;
/// Multipliers that leave more than this share of the error get a stiffer penalty.
constexpr double slow_progress = 0.5;
constexpr double stiffening = 4;

/// Makes each face stiffer along the direction in which it is crushed, by about the cube of that, as in
/// Rabinovich and others, "Scalable Locally Injective Mappings" (2017). Unlike theirs, the weights act on the
/// surface's side of the map, so both axes still share one matrix.
bool stiffen(System<double>& system, const Membrane& membrane, std::span<const Vec2> x) {
  system.clear();
  for (const Face& face : membrane.faces) {
    const Jacobian j = face.is_slack ? Jacobian{{1, 0}, {}} : face.jacobian(x);
    const double inverse = 1 / (j.determinant() * j.determinant());
    // The inverse of the metric takes z to p z + q conj(z).
    const double p = inverse * j.squares() / 2;
    const Vec2 q = -2 * inverse * product(conjugate(j.a), j.b);
    const double weight = 3 * std::sqrt(p + norm(q));
    for (Index k = 0; k < 3; ++k) {
      const Vec2 slope = face.slope(k);
      const Vec2 flux = face.area * (slope + weight * (p * slope + product(q, conjugate(slope))));
      system.diagonal(face.corners[k]) += dot(flux, slope);
      system.add(face.corners[k], face.corners[(k + 1) % 3], dot(flux, face.slope((k + 1) % 3)));
    }
  }
  system.diagonal(0) *= 2;
  return system.factorize();
}

bool is_late(const Relaxation& so_far, const Effort& effort) {
  return so_far.factorizations >= usual_factorizations && effort.is_over();
}

}  // namespace

Relaxation relax_by_laplacian(const Membrane& membrane, System<double>& laplacian, std::vector<Vec2>& points,
                              const Effort& effort) {
  const Energy energy(membrane);
  State state{points};
  Relaxation result{0, 0, false};
  if (!energy.evaluate(state)) return result;
  const auto solve = [&](std::span<Vec2> forces) {
    laplacian.solve(forces);
    for (Vec2& v : forces) v = (1 / laplacian_stiffness) * v;
  };
  DescentOptions options{.solve = solve,
                         .most_steps = steps_per_laplacian,
                         .tolerance = laplacian_step_share * effort.tolerance};
  bool is_plain = std::ranges::min(state.determinants) > badly_crushed;
  for (; !result.settled && result.factorizations < most_laplacians; is_plain = false) {
    if (!is_plain && !stiffen(laplacian, membrane, state.points)) break;
    options.stale_below = is_plain ? 0 : stale_share * state.value;
    const Descent descent = descend(energy, state, options, effort);
    result.then({descent.steps, is_plain ? 0U : 1U, descent.end == End::settled});
    if (is_late(result, effort) || (!is_plain && descent.steps == 0)) break;
  }
  points = std::move(state.points);
  return result;
}

Relaxation relax(Energy& energy, std::vector<Vec2>& points, const Effort& effort) {
  State state{points};
  if (!energy.evaluate(state)) return {0, 0, false};
  DescentOptions options{.solve = [&](std::span<Vec2> forces) { energy.solve(forces); },
                         .curved = true,
                         .most_steps = steps_per_hessian,
                         .tolerance = hessian_step_share * effort.tolerance};
  Relaxation result{0, 0, state.value <= least_energy(energy.membrane())};
  bool is_stale = true;
  int tightenings = 0;
  double last_error = infinity;
  while (!result.settled && result.factorizations < most_hessians) {
    if (is_stale) {
      if (!energy.factorize(state.points)) break;
      ++result.factorizations;
    }
    options.is_fresh = is_stale;
    const double before = state.value;
    const Descent descent = descend(energy, state, options, effort);
    result.steps += descent.steps;
    if (is_late(result, effort) || (is_stale && descent.end == End::stalled && descent.steps == 0)) break;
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
