// Packs shapes by their boxes, with no rounding. The other searches work in rows, and so miss the exact fits
// that rectangles of round sizes have on sheets of round sizes.
#pragma once

#include "layout/nest/nest.h"

namespace seamline {

/// The placements on the fewest sheets that it finds, and then the lowest. Empty if that takes more than
/// `most_sheets`, or if a box does not fit the room.
std::vector<NestPlacement> pack_boxes(std::span<const NestShape> shapes, const NestOptions& options,
                                      std::size_t most_sheets);

}  // namespace seamline
