#include "unfold/search/first_tree.h"

#include <seamline/geometry/paths/shortest_paths.hpp>

namespace seamline {
namespace {

/// Along edges, from the corner `first`, or in another part from the first corner after it.
ShortestPaths paths_from(const Mesh& mesh, Index first) {
  const DisjointSets::Labels parts = label_pieces(mesh.twin, {});
  std::vector<Index> sources(parts.count, none);
  for (Index i = 0; i < mesh.twin.size(); ++i) {
    const Index corner = (first + i) % mesh.twin.size();
    if (Index& source = sources[parts.of[corner / 3]]; source == none) source = tail(mesh.triangles, corner);
  }
  return paths_along_edges(mesh, sources);
}

}  // namespace

std::vector<std::uint8_t> first_tree(const Hinges& hinges, Random& random) {
  const Mesh& mesh = hinges.mesh;
  const ShortestPaths paths = paths_from(mesh, random.below(mesh.twin.size()));
  std::vector<std::pair<double, Index>> order;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (hinges.joint[side] == Joint::open || mesh.twin[side] < side) continue;
    const double rise =
        paths.distance(head(mesh.triangles, side)) - paths.distance(tail(mesh.triangles, side));
    const double steepness = std::min(1.0, std::abs(rise) / hinges.length[side]);
    order.emplace_back(steepness + tie_break(side) - 2 * static_cast<int>(hinges.joint[side]), side);
  }
  std::sort(order.begin(), order.end());
  DisjointSets parts(hinges.face_count());
  std::vector<std::uint8_t> joined(mesh.twin.size());
  for (const auto& [weight, side] : order) {
    if (parts.join(side / 3, mesh.twin[side] / 3)) joined[side] = joined[mesh.twin[side]] = 1;
  }
  return joined;
}

}  // namespace seamline
