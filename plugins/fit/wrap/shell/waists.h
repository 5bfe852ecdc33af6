// The narrow places of patches.
#pragma once

#include "fit/wrap/shell/rows.h"
#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

/// Keeps the patches at least `width` edges wide: a narrower waist would tear, and a sharper corner twist.
void add_clearance(const Shell& shell, const Stars& stars, double width, Rows& rows);

/// Cuts across the places that have far less than that, at most one for each patch.
std::vector<Cut> find_pinches(const Shell& shell, double width);

}  // namespace seamline::wrapping
