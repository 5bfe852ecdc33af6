#include "cut/darts/selection.h"

#include <seamline/geometry/base/ties.hpp>

namespace seamline::cutting::darts {
namespace {

/// A file with six digits gives a developable surface angle defects of up to this.
constexpr double rounding_defect = 2e-5;

constexpr double usual_threshold = 0.8;
/// If that selects more, the curvature is widely distributed, and the paper leaves the part to its Sec. 4.4.
/// On a dome it would select every vertex.
constexpr std::size_t few = 12;

/// Eq. 2, and 0 where it does not count.
std::vector<double> curvatures_of(const PieceGraph& graph, bool saddles) {
  std::vector<double> curvatures(graph.size());
  for (Index node = 0; node < graph.size(); ++node) {
    const double defect = saddles ? std::abs(graph.curvatures[node]) : graph.curvatures[node];
    if (graph.kinds[node] == NodeKind::inner && defect > rounding_defect)
      curvatures[node] = (1 + tie_break(node)) * defect / graph.areas[node];
  }
  return curvatures;
}

}  // namespace

std::vector<Index> cut_from_curved_vertices(GrowingCut& growing, const Selection& selection) {
  const PieceGraph& graph = growing.cut.graph();
  const std::vector<double> curvatures = curvatures_of(graph, selection.saddles);
  std::vector<Index> ranked(graph.size());
  std::iota(ranked.begin(), ranked.end(), 0);
  std::stable_sort(ranked.begin(), ranked.end(),
                   [&](Index a, Index b) { return curvatures[a] > curvatures[b]; });
  if (graph.is_closed()) {
    const PieceGraph::Step shortest = std::ranges::min(graph.steps(ranked[0]), {}, &PieceGraph::Step::length);
    growing.cut.add(shortest.edge);
    graph.spread(growing.paths, growing.cut.nodes());
  }
  const double threshold = selection.count ? 0 : selection.threshold.value_or(usual_threshold);
  const double least = (1 - 2 * tie) * threshold * curvatures[ranked[0]];
  std::erase_if(ranked, [&](Index node) { return curvatures[node] <= least; });
  if (selection.count) {
    ranked.resize(std::min(ranked.size(), *selection.count));
  } else if (!selection.threshold && ranked.size() > few) {
    ranked.clear();
  }
  cut_nearest_first(growing, ranked);
  return ranked;
}

}  // namespace seamline::cutting::darts
