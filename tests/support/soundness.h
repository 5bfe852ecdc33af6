// What readers and mending promise, whatever they are given.
#pragma once

#include "geometry/defects.h"
#include "io/import/polygon_mesh.h"

namespace seamline {

inline bool is_sound(const PolygonMesh& mesh) {
  const auto below = [](const std::vector<Index>& indices, std::size_t count, bool or_none) {
    return std::all_of(indices.begin(), indices.end(),
                       [&](Index i) { return i < count || (or_none && i == none); });
  };
  const auto fits = [](const auto& rows, std::size_t count) { return rows.empty() || rows.size() == count; };
  const auto is_finite = [](const auto& row) { return std::isfinite(dot(row, row)); };
  const auto is_colour = [](const Colour& c) {
    return *std::min_element(c.begin(), c.end()) >= 0 && *std::max_element(c.begin(), c.end()) <= 1;
  };
  const auto is_line = [&](const auto& line) { return std::max(line[0], line[1]) < mesh.positions.size(); };
  return below(mesh.corners, mesh.positions.size(), false) &&
         std::is_sorted(mesh.ends.begin(), mesh.ends.end()) &&
         mesh.begin(mesh.ends.size()) == mesh.corners.size() && fits(mesh.uv, mesh.corners.size()) &&
         fits(mesh.colours, mesh.corners.size()) && fits(mesh.face_materials, mesh.ends.size()) &&
         fits(mesh.face_groups, mesh.ends.size()) &&
         below(mesh.face_materials, mesh.materials.size(), true) &&
         below(mesh.face_groups, mesh.groups.size(), true) &&
         std::all_of(mesh.positions.begin(), mesh.positions.end(), is_finite) &&
         std::all_of(mesh.uv.begin(), mesh.uv.end(), is_finite) &&
         std::all_of(mesh.colours.begin(), mesh.colours.end(), is_colour) &&
         std::all_of(mesh.lines.begin(), mesh.lines.end(), is_line);
}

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
