// From the SDK's surface to the geometry library's mesh.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include <seamline/surface.hpp>

namespace seamline {

/// Valid while `surface` lives.
inline Mesh mesh_of(const Surface& surface) {
  return {surface.positions(), surface.triangles(), surface.get(arrays::twin),
          surface.get(arrays::source_vertex)};
}

/// The number in the user's file of the face that a triangle comes from.
inline Index face_number(const Surface& surface, Index face) {
  const auto numbers = surface.get(arrays::source_face);
  return numbers.empty() ? face + 1 : numbers[face];
}

/// `base` with these positions and triangles in place of its own, and all its arrays carried over. A vertex,
/// edge or face that is still there keeps its rows exactly. Any other takes them from the nearest face, as in
/// Surface::remeshed(), so a seam survives being split, but not being flipped or moved onto other edges.
///
/// `origins` says of each vertex which of the old ones it is, or `none`. Without them, a vertex is an old one
/// if it lies at the very same place, or if no triangle has changed.
Surface reshaped(const Surface& base, std::vector<Vec3> positions, std::vector<Triangle> triangles,
                 std::vector<Index> origins = {});

}  // namespace seamline
