#include "unfold/search/first_tree.h"

#include <queue>

namespace seamline {
namespace {

/// Along edges, from the corner `first`, or in another part from the first corner after it.
std::vector<double> distances_from(const Hinges& hinges, Index first) {
  const Mesh& mesh = hinges.mesh;
  const auto sides = static_cast<Index>(mesh.twin.size());
  std::vector<double> distance(mesh.positions.size(), infinity);
  std::priority_queue<std::pair<double, Index>> queue;
  const auto reach = [&](Index corner, double far) {
    if (double& known = distance[tail(mesh.triangles, corner)]; far < known)
      queue.emplace(-(known = far), corner);
  };
  for (Index i = 0; i < sides; ++i) {
    if (distance[tail(mesh.triangles, (first + i) % sides)] == infinity) reach((first + i) % sides, 0);
    while (!queue.empty()) {
      const double far = -queue.top().first;
      const Index start = queue.top().second;
      queue.pop();
      if (far > distance[tail(mesh.triangles, start)]) continue;
      each_corner_around(mesh.twin, start, [&](Index corner) {
        reach(next_side(corner), far + hinges.length[corner]);
        reach(previous_side(corner), far + hinges.length[previous_side(corner)]);
      });
    }
  }
  return distance;
}

}  // namespace

std::vector<std::uint8_t> first_tree(const Hinges& hinges, Random& random) {
  const Mesh& mesh = hinges.mesh;
  const std::vector<double> distance = distances_from(hinges, random.below(mesh.twin.size()));
  std::vector<std::pair<double, Index>> order;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (hinges.joint[side] == Joint::open || mesh.twin[side] < side) continue;
    const double rise = distance[head(mesh.triangles, side)] - distance[tail(mesh.triangles, side)];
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
