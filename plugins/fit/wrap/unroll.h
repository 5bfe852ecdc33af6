// Whether the patches of a shell can be cut from a sheet.
#pragma once

#include "fit/wrap/shell.h"

namespace seamline::wrapping {

/// Cuts each ring and handle at its narrowest, unless it lies flat as it is. False if there was none.
bool open_rings(Shell& shell);

/// A place from which a cut would part a patch that overlaps itself in the plane.
struct Knot {
  Index face;
  Vec3 way;  ///< From one of the overlapping parts to the other.
};

/// At most one for each patch. Rings must be open.
std::vector<Knot> find_knots(const Shell& shell);

}  // namespace seamline::wrapping
