// What the three nodes share.
#pragma once

#include "common/adapter.h"

namespace seamline {

/// From prepare.trim to prepare.fill: each plane that has cut, as its axis and its place along that.
inline constexpr Key<Vec2> trim_planes{"prepare.trim.planes", On::nothing};

/// "20 x 30 x 12.5 mm".
inline std::string size_words(const Mesh& mesh) {
  const Vec3 size = mesh.bounds().size();
  return fmt::format("{:.4g} x {:.4g} x {:.4g} mm", size[0], size[1], size[2]);
}

/// Surface::remeshed(), after which faces and vertices still have their numbers. `origins` says of each new
/// vertex which old one it is, or `none`.
inline Surface renumbered(const Surface& in, const Remesh& mesh, std::span<const Index> origins) {
  const Mesh old{.numbers = in.get(arrays::source_vertex)};
  std::vector<Index> vertices;
  for (const Index origin : origins) vertices.push_back(origin != none ? old.number(origin) : 0);
  std::vector<Index> faces;
  for (const Index parent : mesh.parents) faces.push_back(face_number(in, parent));
  return in.remeshed(mesh)
      .with(arrays::source_vertex, std::move(vertices))
      .with(arrays::source_face, std::move(faces));
}

}  // namespace seamline
