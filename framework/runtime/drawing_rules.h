// The rules for the arrays of <seamline/drawing.hpp>, whose readers trust them.
#pragma once

#include "runtime/surface.h"

namespace seamline::runtime {

/// Throws Violation unless those that the surface has fit each other and its pieces.
void check_drawing(const sl_surface& surface);

/// Sets the frames of the drawing to `none`, unless `surface` has the triangles and pieces of `before`, and
/// each piece has only been turned and moved.
void outdate_drawing(sl_surface& surface, const sl_surface& before);

}  // namespace seamline::runtime
