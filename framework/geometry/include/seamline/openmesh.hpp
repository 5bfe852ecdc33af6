// A surface as an OpenMesh, and back. Link Seamline::openmesh.
#pragma once

#include <OpenMesh/Core/Mesh/TriMesh_ArrayKernelT.hh>
#include <seamline/geometry/surface.hpp>

namespace seamline {

/// Points are doubles, and elements can be deleted.
struct OpenMeshTraits : OpenMesh::DefaultTraitsDouble {
  // NOLINTBEGIN: these are OpenMesh's names.
  VertexAttributes(OpenMesh::Attributes::Status);
  HalfedgeAttributes(OpenMesh::Attributes::PrevHalfedge | OpenMesh::Attributes::Status);
  EdgeAttributes(OpenMesh::Attributes::Status);
  FaceAttributes(OpenMesh::Attributes::Status);
  // NOLINTEND
};
using TriMesh = OpenMesh::TriMesh_ArrayKernelT<OpenMeshTraits>;

namespace detail {
/// Per vertex: its index in the surface plus 1, so that a new one has 0.
inline constexpr const char* origin_property = "seamline.origin";
}  // namespace detail

/// Vertices and faces keep their indices, and seams are marked as features in their edges' status. Throws
/// Refused at a face that half-edges cannot hold.
inline TriMesh to_openmesh(const Surface& surface) {
  TriMesh mesh;
  OpenMesh::VPropHandleT<Index> origin;
  mesh.add_property(origin, detail::origin_property);
  for (const auto& [x, y, z] : surface.positions()) {
    const TriMesh::VertexHandle vertex = mesh.add_vertex({x, y, z});
    mesh.property(origin, vertex) = vertex.idx() + 1;
  }
  const auto seam = surface.get(arrays::seam);
  const auto own_seam = surface.get(arrays::source_seam);
  const auto triangles = surface.triangles();
  const auto from = [&](Index side) { return mesh.vertex_handle(tail(triangles, side)); };
  const auto half = [&](Index side) { return mesh.find_halfedge(from(side), from(next_side(side))); };
  for (Index face = 0; face < triangles.size(); ++face) {
    const std::array sides{3 * face, 3 * face + 1, 3 * face + 2};
    const bool has_room = std::ranges::all_of(sides, [&](Index side) {
      return mesh.is_boundary(from(side)) && (!half(side).is_valid() || mesh.is_boundary(half(side)));
    });
    if (!has_room || !mesh.add_face(from(sides[0]), from(sides[1]), from(sides[2])).is_valid()) {
      throw Refused("the mesh is no manifold at face " + std::to_string(face_number(surface, face)) +
                    ", so OpenMesh cannot hold it; put prepare.mend before this node");
    }
    for (const Index side : sides) {
      if ((!seam.empty() && seam[side] != 0) || (!own_seam.empty() && own_seam[side] != 0))
        mesh.status(half(side).edge()).set_feature(true);
    }
  }
  return mesh;
}

/// `base` in the shape of `mesh`, with its arrays carried over as reshaped() does it. Deleted elements are
/// left out, and the others keep their order. Edges that are marked as features become seams, beside the old
/// ones.
inline Surface from_openmesh(const Surface& base, const TriMesh& mesh) {
  OpenMesh::VPropHandleT<Index> origin;
  const bool knows_origins = mesh.get_property_handle(origin, detail::origin_property);
  std::vector<Index> row(mesh.n_vertices(), none);
  std::vector<Vec3> positions;
  std::vector<Index> origins;
  for (const auto vertex : mesh.vertices()) {
    row[vertex.idx()] = static_cast<Index>(positions.size());
    positions.push_back({mesh.point(vertex)[0], mesh.point(vertex)[1], mesh.point(vertex)[2]});
    if (knows_origins) origins.push_back(mesh.property(origin, vertex) - 1);
  }
  std::vector<Triangle> triangles;
  std::vector<std::size_t> features;
  for (const auto face : mesh.faces()) {
    Triangle& triangle = triangles.emplace_back();
    auto side = face.halfedge().next();  // The face's own half-edge ends at its first corner.
    for (std::size_t k = 0; k < 3; ++k, side = side.next()) {
      triangle[k] = row[side.from().idx()];
      if (mesh.status(side.edge()).feature()) features.push_back(3 * (triangles.size() - 1) + k);
    }
  }
  Surface result = reshaped(base, std::move(positions), std::move(triangles), std::move(origins));
  std::vector<std::uint8_t> seam = result.seams();
  if (std::ranges::all_of(features, [&](std::size_t side) { return seam[side] != 0; })) return result;
  for (const std::size_t side : features) seam[side] = 1;
  return result.with(arrays::seam, std::move(seam));
}

}  // namespace seamline
