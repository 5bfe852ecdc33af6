// Outlines of a given shape, by the fixed-point iterations of Sec. 6.5 and 6.6.
#pragma once

#include <functional>

#include "flatten/bff/conformal_disk.h"

namespace seamline {

struct ShapeOptions {
  bool snap = false;                  ///< Finally move the outline's vertices onto the target. Not in the paper.
  std::function<bool()> out_of_time;  ///< May be empty.
};

struct FittedOutline {
  std::vector<Vec2> points;  ///< At the target's place and size.
  double error = 0;          ///< The largest distance from it before snapping, over the root of its area.
};

/// The unit circle. It runs until the angles settle, since the paper's 10 rounds leave errors of 2-4%.
FittedOutline fit_circle(const ConformalDisk& disk, const ShapeOptions& options);

/// `target` is a simple counter-clockwise polygon. Boundary vertex `start` goes to its first point.
FittedOutline fit_curve(const ConformalDisk& disk, std::span<const Vec2> target, std::size_t start, const ShapeOptions& options);

}  // namespace seamline
