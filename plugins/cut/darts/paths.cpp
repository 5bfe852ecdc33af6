#include "cut/darts/paths.h"

#include <queue>

namespace seamline::cutting::darts {

using Entry = std::pair<double, Index>;

void cut_nearest_first(GrowingCut& growing, std::span<const Index> nodes) {
  const PieceGraph& graph = growing.cut.graph();
  ShortestPaths& paths = growing.paths;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<bool> wanted(graph.size());
  for (const Index node : nodes) {
    wanted[node] = true;
    queue.emplace(paths.distance(node), node);
  }
  while (!queue.empty()) {
    const Index nearest = queue.top().second;
    queue.pop();
    for (const Index node : growing.cut.add_path(paths, nearest)) paths.add_source(node);
    paths.spread([&](Index node) {  // It visits only those that come nearer.
      if (wanted[node] && paths.distance(node) > 0) queue.emplace(paths.distance(node), node);
      graph.step_from(node, paths);
    });
  }
}

Cut cut_from_folds(const Piece& piece, const std::vector<bool>& is_folded, bool nearest) {
  GrowingCut growing{Cut(piece.graph)};
  const Chart& chart = piece.chart;
  DisjointSets groups(chart.vertices.size());
  std::vector<Entry> inner;
  for (Index f = 0; f < chart.faces.size(); ++f) {
    if (!is_folded[chart.faces[f]]) continue;
    for (const Index v : chart.triangles[f]) {
      groups.join(v, chart.triangles[f][0]);
      const double distance = growing.paths.distance(piece.node_of[v]);
      if (distance > 0) inner.emplace_back(nearest ? distance : -distance, v);
    }
  }
  std::sort(inner.begin(), inner.end());
  std::vector<bool> served(chart.vertices.size());
  std::vector<Index> starts;
  for (const auto& [key, v] : inner) {
    if (!served[groups.find(v)]) starts.push_back(piece.node_of[v]);
    served[groups.find(v)] = true;
  }
  cut_nearest_first(growing, starts);
  return std::move(growing.cut);
}

}  // namespace seamline::cutting::darts
