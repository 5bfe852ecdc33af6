// How large a paper model has to be.
#pragma once

#include "layout/sheets/room.h"

namespace seamline {

/// The size below which half of the surface is in faces too small for a tab and a number.
double least_size(const Mesh& mesh, double tabs);

/// A round size at which the net fills the fewest pages with this `room` that leave its edges easy to glue.
double size_for_pages(const Mesh& mesh, const Vec2& room, double tabs);

}  // namespace seamline
