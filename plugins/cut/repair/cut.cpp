#include "cut/repair/cut.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>

namespace seamline::cutting {
namespace {

Index most_curved(const PieceGraph& graph) {
  const auto rank = [&](Index node) { return graph.curvatures[node] + tie_break(node); };
  Index best = 0;
  for (Index node = 0; node < graph.size(); ++node) best = rank(node) > rank(best) ? node : best;
  return best;
}

void add_furthest(Cut& cut, const ShortestPaths& paths) {
  Index best = 0;
  for (Index node = 0; node < cut.graph().size(); ++node)
    best = paths.distance(node) > paths.distance(best) ? node : best;
  cut.add_path(paths, best);
}

}  // namespace

std::vector<Index> Cut::edges() const {
  return parallel_select<Index>(has_.size(), [&](Index edge) { return has(edge); });
}

std::vector<Index> Cut::nodes() const {
  return parallel_select<Index>(degrees_.size(), [&](Index node) { return holds(node); });
}

bool Cut::toggle(Index edge) {
  has_[edge] ^= 1;
  const int sign = has(edge) ? 1 : -1;
  length_ += sign * graph_->edges[edge].length;
  edge_count_ += sign;
  for (const Index node : {graph_->edges[edge].a, graph_->edges[edge].b}) {
    tips_ -= is_tip(node) ? 1 : 0;
    degrees_[node] += sign;
    tips_ += is_tip(node) ? 1 : 0;
  }
  return true;
}

std::vector<Index> Cut::add_path(const ShortestPaths& paths, Index node) {
  std::vector<Index> nodes;
  for (; paths.edge(node) != none && add(paths.edge(node)); node = paths.previous(node))
    nodes.push_back(node);
  return nodes;
}

void Cut::add_through(const ShortestPaths& paths, Index edge) {
  add_path(paths, graph_->edges[edge].a);
  add_path(paths, graph_->edges[edge].b);
  add(edge);
}

std::vector<Index> GrowingCut::cut_from(Index node) {
  std::vector<Index> nodes = cut.add_path(paths, node);
  cut.graph().spread(paths, nodes);
  return nodes;
}

Index Cut::onwards(Index node, Index edge) const {
  for (const PieceGraph::Step& step : graph_->steps(node)) {
    if (step.edge != edge && has(step.edge)) return step.edge;
  }
  return none;
}

Loops::Loops(const Cut& cut) : parent_(cut.graph().size()), classes_(cut.graph().size()) {
  std::iota(parent_.begin(), parent_.end(), 0);
  for (Index node = 0; node < parent_.size(); ++node) sets_ += cut.holds(node) ? 1 : 0;
  for (Index edge = 0; edge < cut.graph().edges.size(); ++edge) {
    if (cut.has(edge)) add(cut.graph().edges[edge]);
  }
}

std::pair<Index, std::uint64_t> Loops::find(Index node) {
  std::uint64_t sum = 0;
  for (; parent_[node] != node; node = parent_[node]) {
    classes_[node] ^= classes_[parent_[node]];
    parent_[node] = parent_[parent_[node]];
    sum ^= classes_[node];
  }
  return {node, sum};
}

bool Loops::add(const PieceGraph::Edge& edge) {
  const auto [a, to_a] = find(edge.a);
  const auto [b, to_b] = find(edge.b);
  std::uint64_t sum = to_a ^ edge.homology_class ^ to_b;
  if (a != b) {
    parent_[a] = b;
    classes_[a] = sum;
    --sets_;
    return true;
  }
  for (const std::uint64_t known : basis_) sum = std::min(sum, sum ^ known);
  if (sum != 0) basis_.push_back(sum);
  return sum != 0;
}

void complete(Cut& cut) {
  const PieceGraph& graph = cut.graph();
  std::vector<Index> sources = cut.nodes();
  if (sources.empty()) sources.push_back(most_curved(graph));
  const ShortestPaths paths = graph.paths_from(sources);
  Loops loops(cut);
  const auto is_on_handle = [](const PieceGraph::Edge& edge) { return edge.homology_class != 0; };
  if (loops.sets() > 1 || std::any_of(graph.edges.begin(), graph.edges.end(), is_on_handle)) {
    std::vector<std::pair<double, Index>> crossings;
    for (Index e = 0; e < graph.edges.size(); ++e) {
      if (graph.is_on(paths, e)) {
        loops.add(graph.edges[e]);
      } else if (!cut.has(e) && !graph.edges[e].locked) {
        crossings.emplace_back(graph.length_through(paths, e), e);
      }
    }
    std::sort(crossings.begin(), crossings.end());
    for (const auto& [length, e] : crossings) {
      if (loops.add(graph.edges[e])) cut.add_through(paths, e);
    }
  }
  if (graph.is_closed() && cut.edge_count() == 0) add_furthest(cut, paths);
  if (graph.is_closed() && cut.edge_count() == 1) add_longest_way(cut);  // A slit of one edge would not open.
}

void add_longest_way(Cut& cut) { add_furthest(cut, cut.graph().paths_from(cut.nodes())); }

}  // namespace seamline::cutting
