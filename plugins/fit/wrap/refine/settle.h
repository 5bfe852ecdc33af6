// Draws a shell towards the target while its patches stay developable. Its seams slide to where they serve
// best, because nothing holds a vertex within the surface.
#pragma once

#include <functional>

#include "fit/wrap/refine/settings.h"
#include "fit/wrap/shell/curvature.h"
#include "fit/wrap/shell/target.h"

namespace seamline::wrapping {

/// What a shell is fitted to.
struct Goal {
  const Target& target;
  std::vector<Sample> samples;
  /// Called at each step, from any thread. It may throw.
  std::function<void()> poll = [] {};
};

/// The weights of the energy, beside 1 on the squared distance.
struct Prices {
  Reaches reaches{};
  double width = 1;      ///< The least width of a patch, in edges.
  double sharpest = pi;  ///< The most that an edge inside a patch may bend.

  double error = 1;         ///< Distances beyond this count by their fourth power,
  double limit = infinity;  ///< and beyond this far more.
  double seam = 0;          ///< Per length.
};

/// The last few steps keep the triangles, so that the shell ends at rest.
void settle(Shell& shell, const Goal& goal, const Prices& prices, int steps);

/// The rows for all but the distances.
void add_shape_terms(const Shell& shell, const Stars& stars, const Tangents& tangents, const Prices& prices,
                     Rows& rows);

/// The price of a distance, per area.
double distance_energy(double distance, const Prices& prices);

}  // namespace seamline::wrapping
