#include "cut/topology/cut_graph.h"

#include <queue>

namespace seamline {
namespace {

/// Shortest paths along edges to the nearest root.
struct Forest {
  std::vector<double> distance;
  std::vector<Index> parent_side;
  std::vector<Index> parent;
};

class Cutter {
 public:
  Cutter(const Chart& chart, const Mesh& mesh) : chart_(chart), lengths_(chart.twin.size()), first_(chart.vertices.size() + 2) {
    const auto each_edge = [&](const auto& visit) {
      for (Index side = 0; side < chart.twin.size(); ++side) {
        if (chart.twin[side] > side) visit(side, tail(chart.triangles, side), head(chart.triangles, side));
      }
    };
    each_edge([&](Index side, Index a, Index b) {
      total_ += lengths_[side] = mesh.length(chart.mesh_side(side));
      ++first_[a + 2];
      ++first_[b + 2];
    });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    steps_.resize(first_.back());
    each_edge([&](Index side, Index a, Index b) {
      steps_[first_[a + 1]++] = {b, side};
      steps_[first_[b + 1]++] = {a, side};
    });
  }

  /// `hole_of` is per vertex: the kept loop that it lies on, or `none`.
  Forest grow(std::span<const Index> roots, std::span<const Index> hole_of) const {
    const std::size_t n = chart_.vertices.size();
    Forest forest{std::vector<double>(n, infinity), std::vector<Index>(n, none), std::vector<Index>(n, none)};
    using Entry = std::pair<double, Index>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (const Index root : roots) queue.emplace(forest.distance[root] = 0, root);
    while (!queue.empty()) {
      const auto [distance, from] = queue.top();
      queue.pop();
      if (distance > forest.distance[from]) continue;
      for (Index i = first_[from]; i < first_[from + 1]; ++i) {
        const auto [to, side] = steps_[i];
        const double reached = distance + lengths_[side] + (hole_of[to] != none ? total_ : 0);  // Any detour is better.
        if (reached >= forest.distance[to]) continue;
        forest.parent_side[to] = side;
        forest.parent[to] = from;
        queue.emplace(forest.distance[to] = reached, to);
      }
    }
    return forest;
  }

  /// The ends of a long path.
  std::vector<Index> far_apart(std::span<const Index> hole_of) const {
    const auto furthest = [&](const std::vector<Index>& from) {
      const std::vector<double> distance = grow(from, hole_of).distance;
      return static_cast<Index>(std::max_element(distance.begin(), distance.end()) - distance.begin());
    };
    std::vector<Index> ends{furthest({0})};
    ends.push_back(furthest(ends));
    // A slit of one edge would not open.
    const Forest forest = grow({ends.data(), 1}, hole_of);
    if (forest.parent[ends[1]] == ends[0] || ends[0] == ends[1]) ends.push_back(furthest(ends));
    return ends;
  }

  /// Joins the faces across the edges that would make the longest cuts. Each edge left over closes a
  /// shortest path between roots, or a shortest loop. Returns a flag per side.
  std::vector<bool> cut(const Forest& forest, std::span<const Index> hole_of) const {
    const auto& triangles = chart_.triangles;
    std::vector<std::pair<double, Index>> edges;
    for (Index side = 0; side < chart_.twin.size(); ++side) {
      const Index a = tail(triangles, side);
      const Index b = head(triangles, side);
      if (chart_.twin[side] < side || (chart_.twin[side] == none && hole_of[a] == none)) continue;
      if (forest.parent_side[a] == side || forest.parent_side[b] == side) continue;
      edges.emplace_back(-(forest.distance[a] + forest.distance[b] + lengths_[side]), side);
    }
    std::sort(edges.begin(), edges.end());
    DisjointSets faces(triangles.size() + chart_.loops.size());  // A kept hole counts as a face.
    std::vector<bool> marked(chart_.twin.size());
    for (const auto& [key, side] : edges) {
      const Index twin = chart_.twin[side];
      if (faces.join(side / 3, twin != none ? twin / 3 : static_cast<Index>(triangles.size()) + hole_of[tail(triangles, side)])) continue;
      marked[side] = true;
      for (Index v : {tail(triangles, side), head(triangles, side)}) {
        for (; forest.parent[v] != none && !marked[forest.parent_side[v]]; v = forest.parent[v]) marked[forest.parent_side[v]] = true;
      }
    }
    return marked;
  }

  /// Takes away the stem that leads from the loops to a root that was chosen only to start them.
  void prune(std::vector<bool>& marked, Index root) const {
    while (true) {
      std::vector<std::pair<Index, Index>> branches;
      std::copy_if(&steps_[first_[root]], steps_.data() + first_[root + 1], std::back_inserter(branches),
                   [&](const auto& step) { return marked[step.second]; });
      if (branches.size() != 1) return;
      marked[branches[0].second] = false;
      root = branches[0].first;
    }
  }

 private:
  const Chart& chart_;
  std::vector<double> lengths_;  ///< For the lower side of each edge.
  double total_ = 0;
  std::vector<Index> first_;
  std::vector<std::pair<Index, Index>> steps_;  ///< Per vertex: each neighbour, and the side between them.
};

}  // namespace

std::vector<Index> cut_graph(const Chart& chart, const Mesh& mesh, std::vector<Index> roots, std::vector<bool>& kept) {
  const Cutter cutter(chart, mesh);
  std::vector<Index> hole_of(chart.vertices.size(), none);
  const bool rootless = chart.loops.empty() && roots.empty();
  if (chart.loops.empty() && chart.genus() == 0 && roots.size() < 2) {
    const std::vector<Index> ends = cutter.far_apart(hole_of);
    roots.insert(roots.end(), ends.begin(), ends.end());
  } else if (rootless) {
    roots.push_back(0);
  }
  while (true) {
    std::vector<Index> sources = roots;
    for (Index loop = 0; loop < chart.loops.size(); ++loop) {
      for (const Index v : chart.loops[loop].vertices) {
        hole_of[v] = kept[loop] ? loop : none;
        if (!kept[loop]) sources.push_back(v);
      }
    }
    std::vector<bool> marked = cutter.cut(cutter.grow(sources, hole_of), hole_of);
    if (rootless && chart.genus() > 0) cutter.prune(marked, roots[0]);
    std::vector<Index> sides;
    bool touches = false;
    for (Index side = 0; side < marked.size(); ++side) {
      if (!marked[side]) continue;
      sides.push_back(side);
      for (const Index v : {tail(chart.triangles, side), head(chart.triangles, side)}) {
        if (hole_of[v] == none) continue;
        kept[hole_of[v]] = false;
        touches = true;
      }
    }
    if (!touches) return sides;
  }
}

}  // namespace seamline
