#include "cut/repair/piece_graph.h"

#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/mesh/holes.hpp>
#include "common/prices.h"
#include "cut/repair/face_tree.h"

namespace seamline::cutting {
namespace {

/// A flattener cannot fill a loop with a slit, and one of two edges is no hole.
std::vector<NodeKind> kinds_of_loops(const Chart& chart, const Intrinsic& surface) {
  std::vector<NodeKind> kinds;
  for (const Loop& loop : chart.loops)
    kinds.push_back(loop.has_slit() || loop.size() < 3 ? NodeKind::rim : NodeKind::hole);
  if (!kinds.empty()) kinds[outer_loop(chart, surface)] = NodeKind::rim;
  return kinds;
}

/// Each edge that is in neither a tree of nodes nor the tree of faces across from it has a class of its own.
void add_homology_classes(Piece& piece) {
  const ShortestPaths paths = piece.graph.paths_from(std::vector<Index>{0});
  const FaceTree tree(piece, paths);
  std::vector<bool> is_link(piece.graph.edges.size());
  for (Index i = 1; i < tree.size(); ++i) is_link[tree.link[i]] = true;
  std::vector<std::uint64_t> sums(tree.size());
  for (Index e = 0; e < is_link.size(); ++e) {
    if (is_link[e] || piece.graph.is_on(paths, e)) continue;
    piece.graph.edges[e].homology_class = scrambled(e + 1);
    for (const Index side : {piece.side_of[e], piece.chart.twin[piece.side_of[e]]})
      sums[tree.place[side / 3]] ^= scrambled(e + 1);
  }
  for (Index i = tree.size(); i-- > 1;)
    sums[tree.parent[i]] ^= piece.graph.edges[tree.link[i]].homology_class = sums[i];
}

}  // namespace

void PieceGraph::link() {
  const auto each_step = [&](const auto& visit) {
    for (Index e = 0; e < edges.size(); ++e) {
      if (edges[e].locked || edges[e].a == edges[e].b) continue;
      visit(edges[e].a, e);
      visit(edges[e].b, e);
    }
  };
  steps_by_node = {size(),
                   [&](const auto& expect) { each_step([&](Index from, Index /*edge*/) { expect(from); }); }};
  each_step([&](Index from, Index e) {
    steps_by_node.add(from, {edges[e].other(from), e, edges[e].length});
  });
}

void PieceGraph::spread(ShortestPaths& paths, std::span<const Index> sources) const {
  for (const Index source : sources) paths.add_source(source);
  paths.spread([&](Index node) { step_from(node, paths); });
}

ShortestPaths PieceGraph::paths_from(std::span<const Index> sources) const {
  ShortestPaths paths(size());
  spread(paths, sources);
  return paths;
}

Piece::Piece(Chart own, const Mesh& mesh, std::span<const std::uint8_t> locked, double unit,
             std::span<const double> prices)
    : chart(std::move(own)), node_of(chart.vertices.size(), none), edge_of(chart.twin.size(), none) {
  const Intrinsic surface = intrinsic_of(chart, mesh);
  graph.kinds = kinds_of_loops(chart, surface);
  graph.curvatures.assign(graph.size(), 2 * pi);
  for (Index loop = 0; loop < chart.loops.size(); ++loop) {
    for (const Index v : chart.loops[loop].vertices) node_of[v] = loop;
  }
  const std::vector<double> angles = angle_sums(surface);
  for (Index v = 0; v < node_of.size(); ++v) {
    if (node_of[v] == none) {
      node_of[v] = graph.size();
      graph.kinds.push_back(NodeKind::inner);
      graph.curvatures.push_back(pi);
    }
    graph.curvatures[node_of[v]] += pi - angles[v];
  }

  graph.areas.resize(graph.size());
  graph.edges.reserve(chart.twin.size() / 2);
  for (Index f = 0; f < chart.faces.size(); ++f) {
    const Vec3 l = (1 / unit) * surface.lengths[f];
    const double area = face_areas.emplace_back(triangle_area(surface.lengths[f]) / (unit * unit));
    for (Index side = 3 * f; side < 3 * f + 3; ++side) {
      graph.areas[node_at(side)] += area / 3;
      const Index twin = chart.twin[side];
      if (twin == none) continue;
      if (side < twin) {
        edge_of[side] = edge_of[twin] = static_cast<Index>(graph.edges.size());
        side_of.push_back(side);
        const double price = price_along(mesh, prices, chart.mesh_side(side));
        graph.edges.push_back({.a = node_at(side),
                               .b = node_at(twin),
                               .length = (1 + tie_break(chart.mesh_side(side))) * l[side % 3] * price,
                               .locked = !locked.empty() && locked[chart.mesh_side(side)] != 0,
                               .price = price});
      }
      graph.edges[edge_of[side]].conductance += (dot(l, l) - 2 * l[side % 3] * l[side % 3]) / (8 * area);
    }
  }
  graph.link();
  if (!locked.empty()) {  // A polygon whose faces surround a vertex has to give way.
    DisjointSets joined(graph.size());
    for (const PieceGraph::Edge& edge : graph.edges) {
      if (!edge.locked) joined.join(edge.a, edge.b);
    }
    bool changed = false;
    for (PieceGraph::Edge& edge : graph.edges) {
      if (edge.locked && joined.join(edge.a, edge.b)) changed = !(edge.locked = false);
    }
    if (changed) graph.link();
  }
  if (chart.genus() > 0) add_homology_classes(*this);
}

}  // namespace seamline::cutting
