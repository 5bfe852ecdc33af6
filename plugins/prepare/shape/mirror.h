// The mirror of a shape that is symmetric, or nearly so.
#pragma once

#include <seamline/geometry/shape/symmetry.hpp>
#include "prepare/shape/plane_fit.h"

namespace seamline::shape {

/// A plane that matches less of the area is no mirror. By chance, a lump reaches 35 to 50%.
inline constexpr double least_matched = 0.55;

struct MirrorOptions {
  Vec3 up{};  ///< Of equal planes, one that contains this direction is taken.
};

struct Mirror {
  Plane plane;     ///< Its point is the nearest to the area's centroid.
  double matched;  ///< The share of the area whose image lies on the surface.
  bool exact;      ///< Whether it was fitted to vertices that it takes onto each other.
};

Plane plane_of(const Motion& reflection);

/// The plane that matches the most, and the most closely. The mesh must have an area.
std::optional<Mirror> find_mirror(const Mesh& mesh, const MirrorOptions& options = {});

}  // namespace seamline::shape
