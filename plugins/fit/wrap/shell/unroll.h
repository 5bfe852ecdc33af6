// Whether the patches of a shell can be cut from a sheet.
#pragma once

#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

/// Cuts each ring and handle at its narrowest, unless it lies flat as it is. False if there was none.
bool open_rings(Shell& shell);

/// A patch that overlaps itself in the plane, by the cuts that would part it.
using SelfOverlap = std::vector<Cut>;

/// At most one for each patch. Rings must be open. Free seams that come within `margin` edges of each other
/// count too, unless they form a corner.
std::vector<SelfOverlap> find_self_overlaps(const Shell& shell, double margin);

}  // namespace seamline::wrapping
