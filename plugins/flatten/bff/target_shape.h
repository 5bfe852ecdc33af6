// Outlines of a given shape, by the fixed-point iterations of Sec. 6.5 and 6.6.
//
// Many conformal maps lead onto one shape, and left to itself the iteration drifts among them until most
// of the surface is crowded into one spot. The paper leaves the choice open; here each round makes it.
#pragma once

#include <functional>

#include "flatten/bff/conformal_disk.h"

namespace seamline {

/// The conformal map of the unit circle or sphere onto itself that sends `centre`, inside it, to the origin.
template <std::size_t N>
Vec<N> moebius_away_from(const Vec<N>& centre, const Vec<N>& point) {
  const Vec<N> offset = point - centre;
  const Vec<N> image = ((1 - dot(centre, centre)) / dot(offset, offset)) * offset - centre;
  return (1 / norm(image)) * image;
}

struct ShapeOptions {
  bool polish = false;  ///< Finally move the outline onto its target, or smooth a sphere. Not in the paper.
  std::function<bool()> out_of_time;  ///< May be empty.
};

struct FittedOutline {
  std::vector<Vec2> points;  ///< At the target's place and size.
  double error = 0;          ///< The largest distance from it, over the root of its area.
};

/// The unit circle, with the surface's boundary balanced about its centre. It runs until the angles settle,
/// since the paper's 10 rounds leave errors of 2-4%.
FittedOutline fit_circle(const ConformalDisk& disk, const ShapeOptions& options);

/// `target` is a simple counter-clockwise polygon. Boundary vertex `start` goes to its first point, and the
/// vertices a third and two thirds round the boundary go about as far round the target.
FittedOutline fit_curve(const ConformalDisk& disk, std::span<const Vec2> target, std::size_t start,
                        const ShapeOptions& options);

}  // namespace seamline
