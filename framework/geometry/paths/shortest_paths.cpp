#include <seamline/geometry/base/buckets.hpp>
#include <seamline/geometry/paths/shortest_paths.hpp>

namespace seamline {

ShortestPaths paths_along_edges(const Mesh& mesh, std::span<const Index> sources) {
  Buckets<Index> corners(mesh.positions.size(), [&](const auto& expect) {
    for (Index corner = 0; corner < mesh.twin.size(); ++corner) expect(tail(mesh.triangles, corner));
  });
  for (Index corner = 0; corner < mesh.twin.size(); ++corner)
    corners.add(tail(mesh.triangles, corner), corner);
  ShortestPaths paths(mesh.positions.size());
  for (const Index source : sources) paths.add_source(source);
  paths.spread([&](Index from) {
    for (const Index side : corners[from]) {
      paths.step(from, head(mesh.triangles, side), mesh.length(side), side);
      if (const Index back = previous_side(side); mesh.twin[back] == none)
        paths.step(from, tail(mesh.triangles, back), mesh.length(back), back);
    }
  });
  return paths;
}

}  // namespace seamline
