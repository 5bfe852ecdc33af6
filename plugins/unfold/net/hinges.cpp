#include "unfold/net/hinges.h"

#include <seamline/geometry/mesh/folds.hpp>

namespace seamline {
namespace {

/// Shares of the root of the area, which is less than any layout's diagonal.
constexpr double overlap_share = 2e-7;
constexpr double shortest_hinge = 1e-9;

}  // namespace

Hinges::Hinges(const Mesh& surface, std::span<const std::uint8_t> seam, std::span<const Index> polygons)
    : mesh(surface), joint(mesh.twin.size(), Joint::open), length(joint.size()), apex(joint.size()) {
  for (Index side = 0; side < joint.size(); ++side) {
    const Vec3 along = mesh.corner(next_side(side)) - mesh.corner(side);
    const Vec3 across = mesh.corner(previous_side(side)) - mesh.corner(side);
    length[side] = norm(along);
    if (length[side] > 0) apex[side] = (1 / length[side]) * Vec2{dot(along, across), 2 * mesh.area(side / 3)};
    if (side % 3 == 0) area += mesh.area(side / 3);
  }
  tolerance = overlap_share * std::sqrt(area);
  for (Index side = 0; side < joint.size(); ++side) {
    const Index other = mesh.twin[side];
    if (other == none || other < side || length[side] <= shortest_hinge * std::sqrt(area)) continue;
    if (!seam.empty() && (seam[side] != 0 || seam[other] != 0)) continue;
    const bool one_polygon = !polygons.empty() && polygons[side / 3] == polygons[other / 3];
    joint[side] = joint[other] = one_polygon && !is_fold(mesh, side) ? Joint::polygon
                                 : is_coplanar(mesh, side)           ? Joint::flat
                                                                     : Joint::bent;
  }
}

std::vector<std::uint8_t> Hinges::looser_than(Joint kind) const {
  std::vector<std::uint8_t> marks;
  for (const Joint own : joint) marks.push_back(own < kind ? 1 : 0);
  return marks;
}

FlatTriangle Hinges::lay_alone(Index face) const {
  Index longest = 3 * face;
  for (const Index side : {3 * face + 1, 3 * face + 2}) {
    if (length[side] > 1.001 * length[longest]) longest = side;  // Rounding must not decide between equals.
  }
  return length[longest] > 0 ? lay(longest, {0, 0}, {length[longest], 0}) : FlatTriangle{};
}

Unfolding lay_net(const Hinges& hinges, std::span<const std::uint8_t> joined) {
  Unfolding net{std::vector<Vec2>(joined.size()), std::vector<Index>(hinges.face_count(), none)};
  std::vector<std::pair<Index, FlatTriangle>> queue;
  Index pieces = 0;
  for (Index first = 0; first < hinges.face_count(); ++first) {
    if (net.piece[first] != none) continue;
    net.piece[first] = pieces++;
    queue.assign(1, {first, hinges.lay_alone(first)});
    for (std::size_t i = 0; i < queue.size(); ++i) {
      const auto [face, corners] = queue[i];
      for (Index side = 3 * face; side < 3 * face + 3; ++side) {
        net.uv[side] = corners[side % 3];
        if (joined[side] == 0 || net.piece[hinges.mesh.twin[side] / 3] != none) continue;
        queue.emplace_back(hinges.mesh.twin[side] / 3, hinges.lay_beyond(side, corners));
        net.piece[queue.back().first] = net.piece[face];
      }
    }
  }
  return net;
}

}  // namespace seamline
