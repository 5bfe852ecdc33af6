// Eq. 1 of the paper that surgery.h cites.
#pragma once

#include "unfold/surgery/quilt.h"

namespace seamline {

struct Fitness {
  double patches = 0;  ///< N_p.
  double outside = 0;  ///< R_l: the share of the faces that are not in the largest patch.
  double margin =
      0;  ///< R_m: the unused share of the smallest sheet, shaped like A3, that holds the patches.
  double distance = 0;  ///< R_b: the mean way between the two sides of a cut, as a share of all outlines.

  /// Lower is better.
  double value() const { return patches + outside + 0.1 * margin + 0.01 * distance; }
};

Fitness fitness_of(const Quilt& quilt);

}  // namespace seamline
