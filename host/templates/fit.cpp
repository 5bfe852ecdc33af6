// A developable fitter to start from. It simplifies the model with OpenMesh, and covers it with strips of
// triangles. A strip has no vertex inside, so it lies flat without stretch.
#include <seamline/openmesh.hpp>
// The decimater needs the mesh's headers first.
#include <OpenMesh/Tools/Decimater/DecimaterT.hh>
#include <OpenMesh/Tools/Decimater/ModNormalFlippingT.hh>
#include <OpenMesh/Tools/Decimater/ModQuadricT.hh>
#include <queue>
#include <seamline/geometry/mesh/folds.hpp>
#include <seamline/sdk.hpp>
#include <set>

namespace {

using namespace seamline;

/// Boundaries and seams stay as they are, and the arrays come along.
Surface simplified(const Surface& surface, std::size_t faces) {
  TriMesh mesh = to_openmesh(surface);
  for (const auto half : mesh.halfedges()) {
    if (half.edge().is_boundary() || half.edge().feature()) mesh.status(half.to()).set_locked(true);
  }
  mesh.request_face_normals();
  mesh.update_face_normals();
  OpenMesh::Decimater::DecimaterT<TriMesh> decimater(mesh);
  OpenMesh::Decimater::ModQuadricT<TriMesh>::Handle least_error;
  OpenMesh::Decimater::ModNormalFlippingT<TriMesh>::Handle no_flips;
  decimater.add(least_error);
  decimater.add(no_flips);
  decimater.initialize();
  decimater.decimate_to_faces(0, faces);
  return from_openmesh(surface, mesh);
}

/// Per side: 0 within a strip, and 1 elsewhere. A strip grows across the edge that bends least.
std::vector<std::uint8_t> strip_seams(const Mesh& mesh, std::span<const std::uint8_t> given,
                                      std::size_t most_faces) {
  std::vector<std::uint8_t> seam(mesh.twin.size(), 1);
  std::vector<bool> taken(mesh.triangles.size());
  for (Index first = 0; first < taken.size(); ++first) {
    if (taken[first]) continue;
    std::set<Index> vertices;
    std::priority_queue<std::pair<double, Index>> ways;
    const auto take = [&](Index face) {
      taken[face] = true;
      for (Index side = 3 * face; side < 3 * face + 3; ++side) {
        vertices.insert(tail(mesh.triangles, side));
        if (mesh.twin[side] != none && given[side] == 0)
          ways.emplace(-std::abs(bend_at(mesh, side)), mesh.twin[side]);
      }
    };
    for (take(first); !ways.empty() && vertices.size() < most_faces + 2;) {
      const Index side = ways.top().second;
      ways.pop();
      if (taken[side / 3] || vertices.contains(tail(mesh.triangles, previous_side(side)))) continue;
      seam[side] = seam[mesh.twin[side]] = 0;
      take(side / 3);
    }
  }
  return seam;
}

class MyFitter : public DevelopableFitter {
 public:
  void declare(Declaration& declaration) const override {
    declaration.help("Gives the model fewer facets, in strips that lie flat.");
    declaration.integer("facets", "200", "Simplify to this many triangles, or as near as the seams allow.")
        .min("4");
    declaration.integer("strip-faces", "16", "The most faces in a strip.").min("1");
  }

  /// Returns a changed shape with `seam`: row 3f + k is the side of face f from its corner k to the next.
  Surface fit(const Surface& surface, const Context& context) const override {
    const Surface coarse = simplified(surface, context.integer("facets"));
    context.progress(0.9);  // In long work, call this ten times a second: it also answers Ctrl-C.
    context.figure("facets", static_cast<double>(coarse.triangles().size()));  // For report.json.
    return coarse.with(arrays::seam,
                       strip_seams(mesh_of(coarse), coarse.seams(), context.integer("strip-faces")));
  }
};

SEAMLINE_NODE(MyFitter, "@TYPE@");

}  // namespace
