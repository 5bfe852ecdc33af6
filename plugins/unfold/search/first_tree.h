#pragma once

#include <seamline/geometry/base/random.hpp>
#include "unfold/net/hinges.h"

namespace seamline {

/// A spanning tree of each part, marked on both sides of its hinges. It keeps flat regions whole, and prefers
/// cuts that lead straight away from a random vertex, as when an orange is peeled in segments.
std::vector<std::uint8_t> first_tree(const Hinges& hinges, Random& random);

}  // namespace seamline
