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

void add_furthest(Cut& cut, const Reach& reach) {
  Index best = 0;
  for (Index node = 0; node < cut.graph().size(); ++node)
    best = reach.distance(node) > reach.distance(best) ? node : best;
  std::vector<Index> nodes;
  cut.add_way(reach, best, nodes);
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

void Cut::add_way(const Reach& reach, Index node, std::vector<Index>& nodes) {
  for (; reach.way(node) != none && add(reach.way(node)); node = reach.next(node)) nodes.push_back(node);
}

void Cut::add_through(const Reach& reach, Index edge) {
  std::vector<Index> nodes;
  add_way(reach, graph_->edges[edge].a, nodes);
  add_way(reach, graph_->edges[edge].b, nodes);
  add(edge);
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
  std::uint64_t homology_class = 0;
  for (; parent_[node] != node; node = parent_[node]) {
    classes_[node] ^= classes_[parent_[node]];
    parent_[node] = parent_[parent_[node]];
    homology_class ^= classes_[node];
  }
  return {node, homology_class};
}

bool Loops::add(const PieceGraph::Edge& edge) {
  const auto [a, to_a] = find(edge.a);
  const auto [b, to_b] = find(edge.b);
  std::uint64_t homology_class = to_a ^ edge.homology_class ^ to_b;
  if (a != b) {
    parent_[a] = b;
    classes_[a] = homology_class;
    --sets_;
    return true;
  }
  for (const std::uint64_t known : basis_) homology_class = std::min(homology_class, homology_class ^ known);
  if (homology_class != 0) basis_.push_back(homology_class);
  return homology_class != 0;
}

void complete(Cut& cut) {
  const PieceGraph& graph = cut.graph();
  std::vector<Index> sources = cut.nodes();
  if (sources.empty()) sources.push_back(most_curved(graph));
  Reach reach(graph);
  reach.spread(sources);
  Loops loops(cut);
  const auto is_on_handle = [](const PieceGraph::Edge& edge) { return edge.homology_class != 0; };
  if (loops.sets() > 1 || std::any_of(graph.edges.begin(), graph.edges.end(), is_on_handle)) {
    std::vector<std::pair<double, Index>> crossings;
    for (Index e = 0; e < graph.edges.size(); ++e) {
      if (reach.is_way(e)) {
        loops.add(graph.edges[e]);
      } else if (!cut.has(e) && !graph.edges[e].locked) {
        crossings.emplace_back(reach.length_through(e), e);
      }
    }
    std::sort(crossings.begin(), crossings.end());
    for (const auto& [length, e] : crossings) {
      if (loops.add(graph.edges[e])) cut.add_through(reach, e);
    }
  }
  if (graph.is_closed() && cut.edge_count() == 0) add_furthest(cut, reach);
  if (graph.is_closed() && cut.edge_count() == 1) add_longest_way(cut);  // A slit of one edge would not open.
}

void add_longest_way(Cut& cut) {
  Reach reach(cut.graph());
  reach.spread(cut.nodes());
  add_furthest(cut, reach);
}

}  // namespace seamline::cutting
