#pragma once

#include "prepare/union/skin.h"
#include "prepare/union/tolerances.h"

namespace seamline::uniting {

/// Removes, from the faces that the union has cut, first those without area, whatever that does to the
/// topology; then the new vertices that the shape does not need; and then the slivers, as far as no faces
/// come to cross. The result is compact.
Skin without_slivers(Skin skin, const Tolerances& tolerances);

}  // namespace seamline::uniting
