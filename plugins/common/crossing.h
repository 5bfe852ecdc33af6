// Faces that pass through each other, which no sheet material can do.
#pragma once

#include <seamline/geometry/mesh/box_tree.hpp>
#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

using Corners = std::array<Vec3, 3>;

inline Corners corners_of(const Mesh& mesh, Index face) {
  return {mesh.corner(3 * face), mesh.corner(3 * face + 1), mesh.corner(3 * face + 2)};
}

inline Box<3> box_around(const Corners& corners) {
  Box<3> box;
  for (const Vec3& corner : corners) box.add(corner);
  return box;
}

/// Whether no shift by `depth`, which must be above rounding, takes the two apart. So triangles that share a
/// side or a corner, touch, or lie in one plane do not cross. By the theorem of separating axes.
inline bool triangles_cross(const Corners& a, const Corners& b, double depth) {
  const auto overlap_along = [&](const Vec3& axis) {
    const auto span = [&](const Corners& t) {
      return std::minmax({dot(t[0] - a[0], axis), dot(t[1] - a[0], axis), dot(t[2] - a[0], axis)});
    };
    const auto [a_low, a_high] = span(a);
    const auto [b_low, b_high] = span(b);
    const double overlap = std::min(a_high - b_low, b_high - a_low);
    return overlap >= 0 && overlap * overlap >= depth * depth * dot(axis, axis);
  };
  if (!overlap_along(cross(a[1] - a[0], a[2] - a[0])) || !overlap_along(cross(b[1] - b[0], b[2] - b[0])))
    return false;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      if (!overlap_along(cross(a[(i + 1) % 3] - a[i], b[(j + 1) % 3] - b[j]))) return false;
    }
  }
  return true;
}

inline BoxTree<3> face_tree(const Mesh& mesh) {
  std::vector<BoxTree<3>::Item> items(mesh.triangles.size());
  for (Index face = 0; face < items.size(); ++face) items[face] = {box_around(corners_of(mesh, face)), face};
  return BoxTree<3>(std::move(items));
}

/// The faces that cross another by `depth` or more, ascending.
inline std::vector<Index> crossing_faces(const Mesh& mesh, double depth) {
  const BoxTree<3> tree = face_tree(mesh);
  return parallel_select<Index>(mesh.triangles.size(), [&](Index face) {
    const Corners own = corners_of(mesh, face);
    const Box<3> box = box_around(own);
    return mesh.area(face) > 0 && tree.any([&](const Box<3>& other) { return box.meets(other); },
                                           [&](Index other) {
                                             return other != face && mesh.area(other) > 0 &&
                                                    triangles_cross(own, corners_of(mesh, other), depth);
                                           });
  });
}

}  // namespace seamline
