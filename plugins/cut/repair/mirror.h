#pragma once

#include <seamline/surface.hpp>

#include <seamline/geometry/shape/symmetry.hpp>

namespace seamline {

/// Whether a group is that of one mirror.
inline bool is_mirror(std::span<const Motion> group) {
  return group.size() == 2 && group[1].rows[0][0] + group[1].rows[1][1] + group[1].rows[2][2] > 0;
}

/// A ball has many mirrors, and a later cutter must take the one that the seams have.
inline Surface with_mirror(const Surface& surface, const Motion& mirror) {
  return surface.with(arrays::mirror, {mirror.rows[0], mirror.rows[1], mirror.rows[2], mirror.centre});
}

/// The group of that mirror while it still fits, or else of the shape's best one, if any.
inline std::vector<Motion> mirror_of(const Surface& surface, const Mesh& mesh) {
  if (const auto rows = surface.get(arrays::mirror); !rows.empty()) {
    const Motion mirror{{rows[0], rows[1], rows[2]}, rows[3]};
    if (asymmetry(mesh, mirror) <= 2 * most_asymmetry) return group_of({&mirror, 1});
  }
  return find_symmetry(mesh, SymmetryKind::mirror);
}

}  // namespace seamline
