#pragma once

#include "prepare/shape/relief.h"

namespace seamline::shape {

/// The same parts, in the order that find_segments() promises. `parts` has a label per face, from 0 without
/// gaps.
std::vector<Index> numbered(const Relief& relief, std::span<const Index> parts);

}  // namespace seamline::shape
