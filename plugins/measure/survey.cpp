#include "measure/survey.h"

#include <fmt/format.h>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/mesh/defects.hpp>
#include <seamline/geometry/mesh/overlap.hpp>
#include "common/point_set.h"

namespace seamline {
namespace {

/// Those of `items` whose key, a Vec3, an earlier one has too.
template <class KeyOf>
std::vector<Index> repeats(const std::vector<Index>& items, const KeyOf& key) {
  PointSet seen(items.size());
  std::vector<Index> found;
  for (const Index item : items) {
    const std::size_t before = seen.points().size();
    if (seen.add(key(item)) < before) found.push_back(item);
  }
  return found;
}

}  // namespace

Topology topology_of(std::span<const Chart> charts) {
  Topology topology{charts.size()};
  for (const Chart& chart : charts) {
    topology.genus += chart.genus();
    topology.boundary_loops += chart.loops.size();
  }
  return topology;
}

Survey survey(const Mesh& mesh, std::span<const Index> face_numbers) {
  Survey result;
  const std::size_t faces = mesh.triangles.size();
  result.size = mesh.bounds().size();
  result.area = parallel_sum(faces, [&](std::size_t f) { return mesh.area(f); });
  std::vector<Index> fans(mesh.positions.size());
  const std::vector<Chart> charts = split_into_charts(mesh, {});
  result.topology = topology_of(charts);
  for (const Chart& chart : charts) {
    for (const Index v : chart.vertices) ++fans[v];
  }
  const EdgeDefects edges = find_edge_defects(mesh);
  result.boundary_edges = edges.boundary_edges;
  for (const auto* sides : {&edges.crowded, &edges.reversed}) {  // These explain the fans at their ends.
    for (const Index side : *sides) fans[tail(mesh.triangles, side)] = fans[head(mesh.triangles, side)] = 1;
  }

  const auto add = [&](const char* key, const char* words, const std::vector<Index>& found,
                       const auto& locate) {
    result.defects.push_back({key, words, found.size(), found.empty() ? "" : locate(found[0])});
  };
  const auto edge = [&](Index side) { return locate_edge(mesh, side); };
  const auto vertex = [&](Index v) { return fmt::format("vertex {}", mesh.number(v)); };
  const auto face = [&](Index f) {
    return fmt::format("at face {}", face_numbers.empty() ? f + 1 : face_numbers[f]);
  };
  const auto vertices_where = [&](const auto& test) { return parallel_select<Index>(fans.size(), test); };
  const auto sorted_corners = [&](Index f) {
    Triangle t = mesh.triangles[f];
    std::sort(t.begin(), t.end());
    return Vec3{1.0 * t[0], 1.0 * t[1], 1.0 * t[2]};
  };
  const double least = least_area(mesh);
  add("non_manifold_edges", "edges with more than two faces", edges.crowded, edge);
  add("non_manifold_vertices", "vertices where separate fans of faces touch",
      vertices_where([&](std::size_t v) { return fans[v] > 1; }), vertex);
  add("misoriented_edges", "edges whose faces disagree about the outside", edges.reversed, edge);
  add("inside_out_parts", "closed parts that face inwards", find_inside_out(mesh), face);
  add("empty_faces", "triangles without area",
      parallel_select<Index>(faces, [&](std::size_t f) { return mesh.area(f) <= least; }), face);
  add("doubled_faces", "triangles that repeat another",
      repeats(parallel_select<Index>(faces, [](std::size_t) { return true; }), sorted_corners), face);
  add("unused_vertices", "vertices that no face uses",
      vertices_where([&](std::size_t v) { return fans[v] == 0; }), vertex);
  add("doubled_vertices", "vertices at the place of another",
      repeats(vertices_where([&](std::size_t v) { return fans[v] > 0; }),
              [&](Index v) { return mesh.positions[v]; }),
      vertex);
  return result;
}

}  // namespace seamline
