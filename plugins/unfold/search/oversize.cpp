#include "unfold/search/oversize.h"

#include <map>

#include "geometry/polygon.h"
#include "unfold/search/frames.h"

namespace seamline {
namespace {

/// What fits this share of the room fits all of it whatever the rounding.
constexpr double safe_share = 0.999;

struct Shard {
  Triangle vertices;
  std::array<Vec3, 3> weights;
  Index parent;
};

std::pair<Index, Index> edge_of(const Shard& shard, Index k) {
  return std::minmax(shard.vertices[k], shard.vertices[(k + 1) % 3]);
}

}  // namespace

std::optional<Remesh> split_to_fit(const Mesh& mesh, const Vec2& room) {
  Remesh made{{mesh.positions.begin(), mesh.positions.end()}, {mesh.triangles.begin(), mesh.triangles.end()}};
  std::vector<Shard> shards;
  for (Index face = 0; face < mesh.triangles.size(); ++face)
    shards.push_back({mesh.triangles[face], {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, face});
  while (true) {
    const std::vector<Index> twin(3 * shards.size(), none);
    const Hinges alone({made.positions, made.triangles, twin});
    std::map<std::pair<Index, Index>, Index> middles;
    for (Index face = 0; face < shards.size(); ++face) {
      const auto lengths = std::span(alone.length).subspan(3 * face, 3);
      const auto k = static_cast<Index>(std::max_element(lengths.begin(), lengths.end()) - lengths.begin());
      if (!fit_into(safe_share * room, alone.lay_alone(face), {1, 0}))
        middles[edge_of(shards[face], k)] = none;
    }
    if (middles.empty()) break;
    for (auto& [edge, middle] : middles) {
      middle = static_cast<Index>(made.positions.size());
      made.positions.push_back(0.5 * (made.positions[edge.first] + made.positions[edge.second]));
    }
    for (std::size_t i = 0; i < shards.size(); ++i) {
      for (Index k = 0; k < 3; ++k) {
        const auto found = middles.find(edge_of(shards[i], k));
        if (found == middles.end()) continue;
        Shard second = shards[i];
        const Index next = (k + 1) % 3;
        shards[i].vertices[next] = second.vertices[k] = found->second;
        shards[i].weights[next] = second.weights[k] = 0.5 * (second.weights[k] + second.weights[next]);
        shards.push_back(second);
      }
    }
    made.triangles.clear();
    for (const Shard& shard : shards) made.triangles.push_back(shard.vertices);
  }
  if (shards.size() == mesh.triangles.size()) return std::nullopt;
  for (const Shard& shard : shards) {
    made.parents.push_back(shard.parent);
    made.weights.insert(made.weights.end(), shard.weights.begin(), shard.weights.end());
  }
  return made;
}

std::vector<Index> loosen_to_fit(Hinges& hinges, const Vec2& room) {
  std::vector<std::uint8_t> joined;
  for (const Joint joint : hinges.joint) joined.push_back(joint == Joint::polygon ? 1 : 0);
  const Net polygons = lay_net(hinges, joined);
  std::map<Index, std::vector<Index>> corners;
  for (Index corner = 0; corner < joined.size(); ++corner)
    corners[polygons.piece[corner / 3]].push_back(corner);
  std::vector<Index> loosened;
  for (const auto& [polygon, own] : corners) {
    std::vector<Vec2> points;
    for (const Index corner : own) points.push_back(polygons.uv[corner]);
    if (own.size() == 3 || fit_into(safe_share * room, convex_hull(points), {1, 0})) continue;
    loosened.push_back(own[0] / 3);
    for (const Index side : own) hinges.joint[side] = std::min(hinges.joint[side], Joint::flat);
  }
  return loosened;
}

}  // namespace seamline
