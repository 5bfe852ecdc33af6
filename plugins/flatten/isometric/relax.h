// Brings a layout to a minimum of its energy.
#pragma once

#include "flatten/isometric/descent.h"

namespace seamline::isometric {

struct Relaxation {
  std::size_t steps = 0;
  std::size_t factorizations = 0;  ///< Beyond the start's.
  bool settled = true;

  /// Takes in a later one.
  void then(const Relaxation& later) {
    *this = {steps + later.steps, factorizations + later.factorizations, later.settled};
  }
};

/// For the bare energy of one piece. `laplacian` comes from conformal_start(), and is weighted anew wherever
/// it no longer fits the layout.
Relaxation relax_by_laplacian(const Membrane& membrane, System<double>& laplacian, std::vector<Vec2>& points,
                              const Effort& effort);

/// Newton's method, with several steps from each factorization. It tightens the energy until its constraints
/// hold, if they can. It leaves the points alone if the energy is infinite there.
Relaxation relax(Energy& energy, std::vector<Vec2>& points, const Effort& effort);

}  // namespace seamline::isometric
