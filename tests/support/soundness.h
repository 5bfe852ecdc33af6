// What mending promises, whatever it is given.
#pragma once

#include <seamline/geometry/mesh/defects.hpp>

namespace seamline {

/// Each edge has one face or two that agree, and each vertex has one fan.
inline bool is_oriented_manifold(std::span<const Vec3> positions, std::span<const Triangle> triangles) {
  const auto repeats = [](const Triangle& t) { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0]; };
  if (std::any_of(triangles.begin(), triangles.end(), repeats)) return false;
  const std::vector<Index> twin = find_twins(triangles, positions.size());
  const Mesh mesh{positions, triangles, twin, {}};
  const EdgeDefects defects = find_edge_defects(mesh);
  std::vector<int> fans(positions.size());
  for (const Chart& chart : split_into_charts(mesh, {})) {
    for (const Index v : chart.vertices) ++fans[v];
  }
  return defects.crowded.empty() && defects.reversed.empty() &&
         std::all_of(fans.begin(), fans.end(), [](int count) { return count == 1; });
}

}  // namespace seamline
