#pragma once

#include "fit/wrap/shell.h"

namespace seamline::wrapping {

/// Where a patch is furthest from lying flat.
struct Cap {
  Index face = 0;
  /// About the logarithm of the factor by which a conformal map would shrink it there: 0.69 on a hemisphere,
  /// and without bound at the end of a long limb.
  double depth = 0;
};

Cap deepest_cap(const Shell& shell);

}  // namespace seamline::wrapping
