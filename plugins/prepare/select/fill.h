// Closing the holes of a surface.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include "prepare/select/conditions.h"

namespace seamline {

struct FillOptions {
  double width = 0;  ///< That of the widest hole to close.
  /// The planes at which the mesh has been trimmed. A rim that runs in several gets a flat cap in each.
  std::span<const HalfSpace> cuts;
};

/// One rim, or those that are closed together, such as the two of a ring.
struct Opening {
  enum Fate {
    closed,
    too_wide,
    outline,  ///< Of a lone sheet, which a cap would double.
    resting,  ///< It lies on other faces, so nothing is open.
    blocked,  ///< No cap was found that crosses nothing.
  } fate = closed;
  double width = 0;  ///< The longest side of the smallest box around the widest rim.
  Vec3 at{};
  std::vector<Index> sides;     ///< The boundary sides of its rims.
  std::vector<Triangle> faces;  ///< If it is closed.
};

struct Filled {
  std::vector<Vec3> positions;  ///< The mesh's own, and then the corners where three flat caps meet.
  std::vector<Opening> openings;
};

/// The mesh must be an oriented manifold, and stays one with the new faces.
Filled fill_openings(const Mesh& mesh, const FillOptions& options);

}  // namespace seamline
