// The border of a region, and how much it is like a neck.
#pragma once

#include "prepare/shape/relief.h"

namespace seamline::shape {

/// Sides, each from the end of the one before, with the region on their left. It ends where it began, or on
/// the mesh's boundary.
using Loop = std::vector<Index>;

std::vector<Loop> loops_of(const Relief& relief, const Region& region);

double length_of(const Relief& relief, const Loop& loop);

/// The mean angle by which the surface turns outwards across the loops, in radians. It is taken between
/// chords about as long as half a loop's radius, so it overlooks what is much finer than the loop. It is 0
/// around a rod, also at a bend, below 0 around a ball or a box, and a right angle where a rod stands on a
/// wall. A chord ends at the border of its part, so that no valley counts twice. `parts` has a label per
/// face.
double concavity_of(const Relief& relief, std::span<const Loop> loops, std::span<const Index> parts);

/// How far a region stands out from its loops, on average, over their radius. Below 0 for a hollow.
double prominence_of(const Relief& relief, const Region& region, std::span<const Loop> loops);

}  // namespace seamline::shape
