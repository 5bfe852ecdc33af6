#pragma once

#include <seamline/surface.hpp>

#include "geometry/symmetry.h"

namespace seamline {

/// The mirror that cut.variational has given the seams: its rows and its centre. A ball has many, and a later
/// cutter must take the same.
inline constexpr Key<Vec3> seam_mirror{"prepare.mirror", On::nothing};

inline Surface with_mirror(const Surface& surface, const Motion& mirror) {
  return surface.with(seam_mirror, {mirror.rows[0], mirror.rows[1], mirror.rows[2], mirror.centre});
}

/// The group of that mirror while it still fits, or else of the shape's best one, if any.
inline std::vector<Motion> mirror_of(const Surface& surface, const Mesh& mesh) {
  if (const auto rows = surface.get(seam_mirror); !rows.empty()) {
    const Motion mirror{{rows[0], rows[1], rows[2]}, rows[3]};
    if (asymmetry(mesh, mirror) <= 2 * most_asymmetry) return group_of({&mirror, 1});
  }
  return find_symmetry(mesh, SymmetryKind::mirror);
}

}  // namespace seamline
