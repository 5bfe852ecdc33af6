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

/// Whether a cutter has been at work.
inline bool has_new_seams(const Surface& surface) {
  const auto seams = surface.get(arrays::seam), own = surface.get(arrays::source_seam);
  return std::count(seams.begin(), seams.end(), 1) > std::count(own.begin(), own.end(), 1);
}

/// The group of the surface's mirror while it fits the whole shape, or else of the shape's best one, if any.
/// A mirror that seams have already gets some slack, since cutting has changed the faces.
inline std::vector<Motion> mirror_of(const Surface& surface, const Mesh& mesh) {
  if (const auto rows = surface.get(arrays::mirror); !rows.empty()) {
    const Motion mirror{{rows[0], rows[1], rows[2]}, rows[3]};
    if (asymmetry(mesh, mirror) <= (has_new_seams(surface) ? 2 : 1) * most_asymmetry)
      return group_of({&mirror, 1});
  }
  return find_symmetry(mesh, SymmetryKind::mirror);
}

}  // namespace seamline
