// From a surface to one of developable patches: what is only cut, and what is wrapped.
#pragma once

#include "common/adapter.h"
#include "fit/wrap/wrap.h"

namespace seamline::wrapping {

/// A part that no smooth patches would fit, and that is cut along its facets instead.
struct Unsmoothed {
  Index face;         ///< As the user numbers it.
  double share;       ///< Its share of the model's area.
  std::string cause;  ///< What the patches did.
  bool was_round;     ///< So the user has not got what was wanted.
};

struct Fit {
  Surface surface;
  WrapRecord record;
  std::size_t parts = 1;  ///< That were taken one by one,
  std::size_t cut = 0;    ///< and those of them that are only cut.
  std::vector<Unsmoothed> unsmoothed;
};

/// `context` serves to call the remesher.
Fit fit_surface(const Surface& in, const WrapOptions& options, double crease_angle, const Context& context);

}  // namespace seamline::wrapping
