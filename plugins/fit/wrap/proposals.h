// Random changes to a shell's patches, likelier where they promise more. Each returns a changed copy.
#pragma once

#include "fit/wrap/trial.h"
#include "geometry/random.h"

namespace seamline::wrapping {

/// Two patches as one. Unless it `may_round`, no crease is lost.
Shell with_merger(Shell shell, const Target& target, bool may_round, Random& random);

/// Divides `count` patches near the largest distances of `trial`. `shell` has the trial's faces.
Shell with_divisions(Shell shell, const Trial& trial, const Target& target, std::size_t count,
                     Random& random);

/// Divides the patch of `face` there, more often across its rulings than along them.
Shell with_division_at(Shell shell, Index face, Random& random);

/// Cuts across the way of a knot, near its middle.
Shell with_knot_cut(Shell shell, const Knot& knot, Random& random);

}  // namespace seamline::wrapping
