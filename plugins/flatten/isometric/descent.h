// L-BFGS that starts from a factorized matrix, as in Zhu, Bridson and Kaufman, "Blended Cured Quasi-Newton
// for Distortion Optimization" (2018). No step flips a face.
#pragma once

#include "flatten/isometric/effort.h"
#include "flatten/isometric/energy.h"

namespace seamline::isometric {

struct DescentOptions {
  std::function<void(std::span<Vec2>)> solve;  ///< With the matrix, in place.
  bool curved = false;    ///< The first step follows a parabola. It takes the energy's own matrix.
  bool is_fresh = false;  ///< The matrix is the Hessian at the start.
  std::size_t most_steps = 0;
  double tolerance = 0;    ///< It has settled once steps gain less than this share of the energy.
  double stale_below = 0;  ///< An energy at which the matrix no longer fits.
};

struct Descent {
  enum class End { settled, out_of_steps, stalled };

  End end = End::out_of_steps;  ///< It stalls where the matrix fits the energy badly.
  std::size_t steps = 0;
};

/// `state` must be evaluated, and stays so.
Descent descend(const Energy& energy, State& state, const DescentOptions& options, const Effort& effort);

/// What rounding alone leaves of the energy.
double least_energy(const Membrane& membrane);

}  // namespace seamline::isometric
