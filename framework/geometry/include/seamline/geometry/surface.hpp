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

}  // namespace seamline
