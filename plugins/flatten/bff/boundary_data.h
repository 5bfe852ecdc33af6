// From a user's few values to data on the whole boundary (Sec. 6.2 and 6.3).
#pragma once

#include <map>

#include "flatten/bff/conformal_disk.h"

namespace seamline {

/// Values at some positions along a boundary.
using Handles = std::map<std::size_t, double>;

/// What a closed curve is built from.
struct BoundaryData {
  std::vector<double> lengths;
  std::vector<double> turning;
};

/// The periodic Catmull-Rom spline through the handles, by arc length. 0 without handles.
std::vector<double> spline_through(const Handles& handles, std::span<const double> lengths);

BoundaryData from_scales(const ConformalDisk& disk, std::span<const double> scales);
BoundaryData from_turning(const ConformalDisk& disk, std::vector<double> turning);

/// Edges are scaled by the spline through `factors`, except those with `lengths` of their own.
BoundaryData from_lengths(const ConformalDisk& disk, const Handles& lengths, const Handles& factors);

/// The boundary turns by `angles` at their vertices. Elsewhere it curves as in the automatic map, plus the
/// spline through `bends`, which is in turning per whole boundary, plus what is missing to a full turn.
BoundaryData from_angles(const ConformalDisk& disk, const Handles& angles, const Handles& bends);

/// Straight sides between corners. Throws Refused unless the angles sum to a full turn.
BoundaryData from_polygon(const ConformalDisk& disk, const Handles& angles);

}  // namespace seamline
