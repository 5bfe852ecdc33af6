#pragma once

#include "prepare/shape/relief.h"

namespace seamline::shape {

/// The region with the cheapest border in a band around its own: a minimum cut, as in Katz and Tal,
/// "Hierarchical Mesh Decomposition using Fuzzy Clustering and Cuts", 2003. The band reaches so many times
/// the border's radius to each side.
Region tightened(const Relief& relief, const Region& region, double reach);

/// The largest piece of a region, with all that it parts from the largest piece of the rest of its shell.
Region solid(const Relief& relief, const Region& region);

}  // namespace seamline::shape
