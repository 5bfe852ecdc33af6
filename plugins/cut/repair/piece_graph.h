// A piece as a graph in which each boundary loop is one node. A cut that reaches a loop has all of it for
// free.
#pragma once

#include <seamline/geometry/base/buckets.hpp>
#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/paths/shortest_paths.hpp>

namespace seamline::cutting {

enum class NodeKind : std::uint8_t {
  inner,
  hole,  ///< A loop that may stay closed.
  rim,   ///< A loop that has to be part of the outline.
};

/// Lengths are over the root of the whole surface's area.
struct PieceGraph {
  struct Edge {
    Index a = none;
    Index b = none;
    double length = 0;       ///< Times its price.
    double conductance = 0;  ///< Its weight in the Laplacian.
    /// Around a loop of edges these cancel by XOR, unless it goes round a handle. Independent loops have
    /// independent sums.
    std::uint64_t homology_class = 0;
    bool locked = false;  ///< It may not be cut.
    double price = 1;

    /// Its length on the surface.
    double span() const { return length / price; }
    Index other(Index node) const { return a ^ b ^ node; }
  };
  struct Step {
    Index to;
    Index edge;
    double length;
  };

  std::vector<Edge> edges;
  std::vector<NodeKind> kinds;
  std::vector<double> areas;
  std::vector<double> curvatures;  ///< Angle defects. A hole has what a lid on it would have.
  Buckets<Step> steps_by_node;

  Index size() const { return static_cast<Index>(kinds.size()); }
  double area() const { return std::accumulate(areas.begin(), areas.end(), 0.0); }
  bool is_closed() const { return std::find(kinds.begin(), kinds.end(), NodeKind::rim) == kinds.end(); }
  /// Along the edges that are not locked, and lead to another node.
  std::span<const Step> steps(Index node) const { return steps_by_node[node]; }
  /// Makes the steps from the edges.
  void link();

  /// Lets a search go on from a node, along each step that keeps it below `limit`.
  void step_from(Index node, ShortestPaths& paths, double limit = infinity) const {
    for (const Step& step : steps(node)) {
      if (paths.distance(node) + step.length < limit) paths.step(node, step.to, step.length, step.edge);
    }
  }
  /// Adds sources, and spreads from them.
  void spread(ShortestPaths& paths, std::span<const Index> sources) const;
  ShortestPaths paths_from(std::span<const Index> sources) const;
  bool is_on(const ShortestPaths& paths, Index edge) const {
    return paths.edge(edges[edge].a) == edge || paths.edge(edges[edge].b) == edge;
  }
  /// From the sources through an edge to the sources again.
  double length_through(const ShortestPaths& paths, Index edge) const {
    return paths.distance(edges[edge].a) + edges[edge].length + paths.distance(edges[edge].b);
  }
};

struct Piece {
  /// `locked` is per side of the mesh and `prices` per vertex, or empty. `unit` is the root of its area.
  Piece(Chart own, const Mesh& mesh, std::span<const std::uint8_t> locked, double unit,
        std::span<const double> prices = {});

  Index node_at(Index corner) const { return node_of[tail(chart.triangles, corner)]; }
  /// The mesh's vertex at which an edge meets one of its two nodes.
  Index vertex_of(Index edge, Index node) const {
    const Index side = side_of[edge];
    return chart.vertices[tail(chart.triangles, node_at(side) == node ? side : next_side(side))];
  }

  Chart chart;
  PieceGraph graph;
  std::vector<double> face_areas;
  std::vector<Index> node_of;  ///< Per vertex of the chart.
  std::vector<Index> edge_of;  ///< Per side of the chart. `none` on the loops.
  std::vector<Index> side_of;  ///< Per edge.
};

}  // namespace seamline::cutting
