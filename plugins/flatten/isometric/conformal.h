// The conformal map that keeps the outline's lengths, which distorts area least (Springborn, Schröder and
// Pinkall, "Conformal Equivalence of Triangle Meshes", 2008), to first order and in two linear solves.
#pragma once

#include "flatten/isometric/effort.h"
#include "flatten/isometric/membrane.h"

namespace seamline::isometric {

struct ConformalStart {
  std::vector<Vec2> points;  ///< It may flip faces, and is empty if rounding defeats a solve.
  /// The factorized cotangent Laplacian, held at one vertex. Absent if rounding defeats that.
  std::optional<System<double>> laplacian;
};

/// The start for a disk whose outline is the loop `outer`.
ConformalStart conformal_start(const Chart& chart, const Membrane& membrane, std::size_t outer,
                               const Effort& effort);

}  // namespace seamline::isometric
