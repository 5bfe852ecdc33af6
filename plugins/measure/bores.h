// Holes through a solid, such as that of a washer or a mug's handle, which have no boundary to go by.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

struct ShrunkBore {
  Index face;  ///< Of the model, in the hole's wall.
  Vec3 at;
  double before;  ///< The mean width, from wall to wall.
  double after;
};

/// Looks across from each of `faces` for a place that has walls all round and is open along an axis. Gives
/// those that have less than `share` of their width in `result`, each hole once.
std::vector<ShrunkBore> shrunk_bores(const Mesh& model, std::span<const Index> faces, const Mesh& result,
                                     double share);

}  // namespace seamline
