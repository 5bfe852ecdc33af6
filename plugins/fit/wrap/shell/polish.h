// Takes away the angle defects that a shell has left, by the least change of shape.
#pragma once

#include <functional>

#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

/// Steps that are enough for a shell that can be polished at all.
inline constexpr int full_polish = 40;

/// The triangles stay. It takes at most `steps`, with a growing weight on the defects. `poll` may throw.
void polish(Shell& shell, int steps, const std::function<void()>& poll);

}  // namespace seamline::wrapping
