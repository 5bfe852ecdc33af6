#pragma once

#include "prepare/shape/relief.h"

namespace seamline::shape {

/// The region with the cheapest border in a band around its own: a minimum cut, as in Katz and Tal,
/// "Hierarchical Mesh Decomposition using Fuzzy Clustering and Cuts", 2003. The band reaches so many times
/// the border's radius to each side.
///
/// Given the `parts` so far, a rounded valley is not cheap beside their borders. So it either joins one of
/// those or keeps clear, and leaves no sliver between. It stays as it is if none is near.
Region tightened(const Relief& relief, const Region& region, double reach, std::span<const Index> parts = {});

/// The largest piece of a region, with all that it parts from the largest piece of the rest of its shell.
Region solid(const Relief& relief, const Region& region);

}  // namespace seamline::shape
