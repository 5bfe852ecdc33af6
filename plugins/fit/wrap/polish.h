// Takes away the angle defects that a shell has left, by the least change of shape.
#pragma once

#include <functional>

#include "fit/wrap/shell.h"

namespace seamline::wrapping {

/// The triangles stay. Returns the largest defect that is left. `poll` may throw.
double polish(Shell& shell, int steps, const std::function<void()>& poll);

}  // namespace seamline::wrapping
