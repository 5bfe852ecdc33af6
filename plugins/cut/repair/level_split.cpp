#include "cut/repair/level_split.h"

namespace seamline {
namespace {

/// Share of an edge.
constexpr double level_snap = 0.03;

struct LevelCorner {
  Index vertex;
  Vec3 weights;
};

}  // namespace

LevelSplit split_at_zero(const Mesh& mesh, std::vector<double> heights) {
  const auto from = [&](Index side) { return tail(mesh.triangles, side); };
  const auto to = [&](Index side) { return head(mesh.triangles, side); };
  const auto crosses = [&](Index side) { return heights[from(side)] * heights[to(side)] < 0; };
  const auto share = [&](Index side) {
    return heights[from(side)] / (heights[from(side)] - heights[to(side)]);
  };
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (crosses(side) && std::abs(share(side) - 0.5) > 0.5 - level_snap)
      heights[share(side) < 0.5 ? from(side) : to(side)] = 0;
  }

  LevelSplit split{{{mesh.positions.begin(), mesh.positions.end()}}};
  Remesh& made = split.mesh;
  std::vector<Index> middles(mesh.twin.size(), none);
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    std::array<std::vector<LevelCorner>, 2> polygons;  // Below and above.
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      LevelCorner corner{from(side), {}};
      corner.weights[side % 3] = 1;
      if (heights[corner.vertex] <= 0) polygons[0].push_back(corner);
      if (heights[corner.vertex] >= 0) polygons[1].push_back(corner);
      if (!crosses(side)) continue;
      if (middles[side] == none) {
        middles[side] = static_cast<Index>(made.positions.size());
        if (mesh.twin[side] != none) middles[mesh.twin[side]] = middles[side];
        made.positions.push_back((1 - share(side)) * mesh.corner(side) +
                                 share(side) * mesh.corner(next_side(side)));
      }
      corner = {middles[side], (1 - share(side)) * corner.weights};
      corner.weights[next_side(side) % 3] = share(side);
      for (auto& polygon : polygons) polygon.push_back(corner);
    }
    if (polygons[0].size() == 3 &&
        std::ranges::all_of(mesh.triangles[face], [&](Index v) { return heights[v] == 0; }))
      polygons[1].clear();
    for (const auto& polygon : polygons) {
      for (std::size_t k = 2; k < polygon.size(); ++k) {
        made.triangles.push_back({polygon[0].vertex, polygon[k - 1].vertex, polygon[k].vertex});
        made.weights.insert(made.weights.end(),
                            {polygon[0].weights, polygon[k - 1].weights, polygon[k].weights});
        made.parents.push_back(face);
        split.is_above.push_back(&polygon == &polygons[1]);
      }
    }
  }
  return split;
}

}  // namespace seamline
