// The rules for arrays: those that all obey, and those of the standard ones.
#pragma once

#include "runtime/surface.h"

namespace seamline::runtime {

/// The name, domain, type and flags of a standard array.
sl_array standard_shape(std::string_view name);

/// The stage whose layer an array is part of. It goes when the surface falls back behind that stage.
Stage layer_of(const Array& array);

/// Throws Violation unless the array's description makes sense. Does not look at its data.
void check_shape(const sl_array& array);

/// Throws Violation unless `array` has the rows that `surface` calls for, with finite values and
/// indices in range.
void check_content(const Array& array, const sl_surface& surface);

/// Throws Violation unless the arrays of groups, materials, images and polygons fit each other.
void check_tables(const sl_surface& surface);

}  // namespace seamline::runtime
