// Holes that are smaller than the fit's triangles. The fit would pinch them shut, or hide curvature in them.
// So they get lids, and are cut out of the finished patches again.
#pragma once

#include <seamline/geometry/surface.hpp>

namespace seamline::wrapping {

/// A loop of the boundary.
struct Rim {
  std::vector<Index> sides;
  std::vector<Vec3> points;  ///< Where they start.
  Vec3 centre{};
  Vec3 normal{};  ///< That of a lid on it, as long as twice the lid's area.
};

std::vector<Rim> rims_of(const Mesh& mesh);

/// The rims that are at most `longest` round, and whose lids would continue the faces around them.
std::vector<Rim> small_holes(const Mesh& mesh, double longest);

Surface with_lids(const Surface& surface, std::span<const Rim> holes);

/// Cuts the holes out of a surface that is near the one that had them. Faces are only split and dropped, so
/// patches stay developable.
Surface with_holes(Surface surface, std::span<const Rim> holes);

}  // namespace seamline::wrapping
