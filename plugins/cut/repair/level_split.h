// Splits faces where a function changes its sign.
#pragma once

#include <seamline/geometry/surface.hpp>

namespace seamline {

struct LevelSplit {
  Remesh mesh;                 ///< The old vertices keep their indices.
  std::vector<bool> is_above;  ///< Per face of `mesh`.
};

/// `heights` are per vertex, and linear in each face. A vertex that the level all but meets is taken to lie
/// on it, so that no slivers are made.
LevelSplit split_at_zero(const Mesh& mesh, std::vector<double> heights);

}  // namespace seamline
