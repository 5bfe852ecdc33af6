#include "cut/topology/cut_graph.h"

#include <random>

#include <seamline/geometry/base/buckets.hpp>
#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/paths/shortest_paths.hpp>

namespace seamline {
namespace {

/// A root with a head start draws more paths to itself.
struct Source {
  Index vertex;
  double head_start = 0;
};

class Cutter {
 public:
  Cutter(const Chart& chart, const Mesh& mesh, std::span<const double> prices)
      : chart_(chart), lengths_(chart.twin.size()) {
    const auto each_edge = [&](const auto& visit) {
      for (Index side = 0; side < chart.twin.size(); ++side) {
        if (chart.twin[side] > side) visit(side, tail(chart.triangles, side), head(chart.triangles, side));
      }
    };
    steps_ = {chart.vertices.size(), [&](const auto& expect) {
                each_edge([&](Index /*side*/, Index a, Index b) {
                  expect(a);
                  expect(b);
                });
              }};
    each_edge([&](Index side, Index a, Index b) {
      const double price = prices.empty() ? 1 : (prices[chart.vertices[a]] + prices[chart.vertices[b]]) / 2;
      total_ += lengths_[side] = (1 + tie_break(side)) * price * mesh.length(chart.mesh_side(side));
      steps_.add(a, {b, side});
      steps_.add(b, {a, side});
    });
  }

  /// The shortest paths to the nearest source. `hole_of` is per vertex: the kept loop that it lies on, or
  /// `none`.
  ShortestPaths grow(std::span<const Source> sources, std::span<const Index> hole_of) const {
    ShortestPaths forest(hole_of.size());
    std::vector<bool> is_source(hole_of.size());
    for (const Source& source : sources) {
      forest.add_source(source.vertex, -source.head_start);
      is_source[source.vertex] = true;
    }
    forest.spread([&](Index from) {
      for (const auto& [to, side] : steps_[from]) {  // Any detour is better than touching a hole.
        if (!is_source[to]) forest.step(from, to, lengths_[side] + (hole_of[to] != none ? total_ : 0), side);
      }
    });
    return forest;
  }

  /// The ends of a long path.
  std::vector<Source> far_apart(std::span<const Index> hole_of) const {
    const auto furthest = [&](const std::vector<Source>& from) {
      const ShortestPaths forest = grow(from, hole_of);
      Index best = 0;
      for (Index v = 0; v < hole_of.size(); ++v) best = forest.distance(v) > forest.distance(best) ? v : best;
      return Source{best};
    };
    std::vector<Source> ends{furthest({Source{0}})};
    ends.push_back(furthest(ends));
    // A slit of one edge would not open.
    if (grow({ends.data(), 1}, hole_of).previous(ends[1].vertex) == ends[0].vertex)
      ends.push_back(furthest(ends));
    return ends;
  }

  /// Joins the faces across the edges that would make the longest cuts. Each edge left over closes a
  /// shortest path between roots, or a shortest loop. Returns a flag per side.
  std::vector<bool> cut(const ShortestPaths& forest, std::span<const Index> hole_of) const {
    const auto& triangles = chart_.triangles;
    std::vector<std::pair<double, Index>> edges;
    for (Index side = 0; side < chart_.twin.size(); ++side) {
      const Index a = tail(triangles, side);
      const Index b = head(triangles, side);
      if (chart_.twin[side] < side || (chart_.twin[side] == none && hole_of[a] == none)) continue;
      if (forest.edge(a) == side || forest.edge(b) == side) continue;
      edges.emplace_back(-(forest.distance(a) + forest.distance(b) + lengths_[side]), side);
    }
    std::sort(edges.begin(), edges.end());
    DisjointSets faces(triangles.size() + chart_.loops.size());  // A kept hole counts as a face.
    std::vector<bool> marked(chart_.twin.size());
    for (const auto& [key, side] : edges) {
      const Index twin = chart_.twin[side];
      if (faces.join(side / 3, twin != none
                                   ? twin / 3
                                   : static_cast<Index>(triangles.size()) + hole_of[tail(triangles, side)]))
        continue;
      marked[side] = true;
      for (Index v : {tail(triangles, side), head(triangles, side)}) {
        for (; forest.previous(v) != none && !marked[forest.edge(v)]; v = forest.previous(v))
          marked[forest.edge(v)] = true;
      }
    }
    return marked;
  }

  /// Each neighbour that a cut leads to, and the side between them.
  std::vector<std::pair<Index, Index>> cuts_at(Index vertex, const std::vector<bool>& marked) const {
    std::vector<std::pair<Index, Index>> found;
    std::ranges::copy_if(steps_[vertex], std::back_inserter(found),
                         [&](const auto& step) { return marked[step.second]; });
    return found;
  }

  /// Takes away the stem that leads from the loops to a root that was chosen only to start them.
  void prune(std::vector<bool>& marked, Index root) const {
    while (true) {
      const auto branches = cuts_at(root, marked);
      if (branches.size() != 1) return;
      marked[branches[0].second] = false;
      root = branches[0].first;
    }
  }

 private:
  const Chart& chart_;
  std::vector<double> lengths_;  ///< For the lower side of each edge.
  double total_ = 0;
  Buckets<std::pair<Index, Index>> steps_;  ///< Per vertex: each neighbour, and the side between them.
};

/// The cut through these sources, of which the first are `roots`. `size` is a length of the chart.
std::vector<bool> cut_through(const Cutter& cutter, std::span<const Root> roots, std::vector<Source> sources,
                              std::span<const Index> hole_of, double size) {
  constexpr int max_rounds = 6;
  std::vector<bool> best;
  std::size_t fewest_ends = roots.size() + 1;
  for (int round = 0; round < max_rounds && fewest_ends > 0; ++round) {
    std::vector<bool> marked = cutter.cut(cutter.grow(sources, hole_of), hole_of);
    std::size_t ends = 0;
    for (std::size_t i = 0; i < roots.size(); ++i) {
      if (!roots[i].saddle || cutter.cuts_at(roots[i].vertex, marked).size() > 1) continue;
      sources[i].head_start += 0.06 * size;
      ++ends;
    }
    if (ends < fewest_ends) {
      fewest_ends = ends;
      best = std::move(marked);
    }
  }
  return best;
}

}  // namespace

std::vector<Index> cut_graph(const Chart& chart, const Mesh& mesh, std::vector<Root> roots,
                             std::vector<bool>& kept, std::uint64_t variant, std::span<const double> prices) {
  const Cutter cutter(chart, mesh, prices);
  std::vector<Index> hole_of(chart.vertices.size(), none);
  const bool rootless = chart.loops.empty() && roots.empty() && chart.genus() > 0;
  if (rootless) roots.push_back({0});
  if (chart.genus() == 0 && (chart.loops.empty() ? roots.size() < 2 : is_closed(chart) && roots.empty())) {
    for (const Source& end : cutter.far_apart(hole_of)) roots.push_back({end.vertex});
  }
  double area = 0;
  for (const Index face : chart.faces) area += mesh.area(face);
  std::mt19937_64 random(variant);
  const double lead = 0.25 * std::sqrt(area) * static_cast<double>(variant == 0 ? 0 : 1 + (variant - 1) % 4);
  std::vector<Source> starts;
  for (const Root& root : roots) starts.push_back({root.vertex, lead * std::ldexp(random() >> 11, -53)});

  while (true) {
    std::vector<Source> sources = starts;
    for (Index loop = 0; loop < chart.loops.size(); ++loop) {
      for (const Index v : chart.loops[loop].vertices) {
        hole_of[v] = kept[loop] ? loop : none;
        if (!kept[loop]) sources.push_back({v});
      }
    }
    std::vector<bool> marked = cut_through(cutter, roots, std::move(sources), hole_of, std::sqrt(area));
    if (rootless) cutter.prune(marked, roots[0].vertex);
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
