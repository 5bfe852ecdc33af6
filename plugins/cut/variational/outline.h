// Functions along the outlines of the regions.
#pragma once

#include "cut/variational/partition.h"

namespace seamline::variational {

/// From values that are integrated around each point to pointwise ones. A tiny stretch has next to no length
/// to divide by, so they are also smoothed over half a face.
std::vector<double> per_length(const Domain& domain, const Partition& cut, std::span<const double> integrals);

/// The length of outline that belongs to a point.
inline double dual_length(const Partition& cut, const CutPoint& point) {
  return (point.length + (point.previous != none ? cut.points[point.previous].length : 0)) / 2;
}

}  // namespace seamline::variational
