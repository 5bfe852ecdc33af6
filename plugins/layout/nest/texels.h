// Whether a piece of an atlas gets any of the texture.
#pragma once

#include "layout/nest/rows.h"

namespace seamline {

/// The loops are in texels.
bool covers_a_texel_centre(const Loops& loops);

/// The factor by which loops in texels must grow to cover a centre wherever they lie.
double growth_to_cover(const Loops& loops);

}  // namespace seamline
