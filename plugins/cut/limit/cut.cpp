#include "cut/limit/cut.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>

namespace seamline::limit {
namespace {

Index most_curved(const Net& net) {
  const auto rank = [&](Index node) { return net.curvatures[node] + tie_break(node); };
  Index best = 0;
  for (Index node = 0; node < net.size(); ++node) best = rank(node) > rank(best) ? node : best;
  return best;
}

void add_furthest(Cut& cut, const Reach& reach) {
  Index best = 0;
  for (Index node = 0; node < cut.net().size(); ++node)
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
  length_ += sign * net_->edges[edge].length;
  edge_count_ += sign;
  for (const Index node : {net_->edges[edge].a, net_->edges[edge].b}) {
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
  add_way(reach, net_->edges[edge].a, nodes);
  add_way(reach, net_->edges[edge].b, nodes);
  add(edge);
}

Index Cut::onwards(Index node, Index edge) const {
  for (const Net::Step& step : net_->steps(node)) {
    if (step.edge != edge && has(step.edge)) return step.edge;
  }
  return none;
}

Loops::Loops(const Cut& cut) : parent_(cut.net().size()), twist_(cut.net().size()) {
  std::iota(parent_.begin(), parent_.end(), 0);
  for (Index node = 0; node < parent_.size(); ++node) sets_ += cut.holds(node) ? 1 : 0;
  for (Index edge = 0; edge < cut.net().edges.size(); ++edge) {
    if (cut.has(edge)) add(cut.net().edges[edge]);
  }
}

std::pair<Index, std::uint64_t> Loops::find(Index node) {
  std::uint64_t twist = 0;
  for (; parent_[node] != node; node = parent_[node]) {
    twist_[node] ^= twist_[parent_[node]];
    parent_[node] = parent_[parent_[node]];
    twist ^= twist_[node];
  }
  return {node, twist};
}

bool Loops::add(const Net::Edge& edge) {
  const auto [a, to_a] = find(edge.a);
  const auto [b, to_b] = find(edge.b);
  std::uint64_t twist = to_a ^ edge.twist ^ to_b;
  if (a != b) {
    parent_[a] = b;
    twist_[a] = twist;
    --sets_;
    return true;
  }
  for (const std::uint64_t known : basis_) twist = std::min(twist, twist ^ known);
  if (twist != 0) basis_.push_back(twist);
  return twist != 0;
}

void complete(Cut& cut) {
  const Net& net = cut.net();
  std::vector<Index> sources = cut.nodes();
  if (sources.empty()) sources.push_back(most_curved(net));
  Reach reach(net);
  reach.spread(sources);
  Loops loops(cut);
  const auto is_twisted = [](const Net::Edge& edge) { return edge.twist != 0; };
  if (loops.sets() > 1 || std::any_of(net.edges.begin(), net.edges.end(), is_twisted)) {
    std::vector<std::pair<double, Index>> crossings;
    for (Index e = 0; e < net.edges.size(); ++e) {
      if (reach.is_way(e)) {
        loops.add(net.edges[e]);
      } else if (!cut.has(e) && !net.edges[e].locked) {
        crossings.emplace_back(reach.length_through(e), e);
      }
    }
    std::sort(crossings.begin(), crossings.end());
    for (const auto& [length, e] : crossings) {
      if (loops.add(net.edges[e])) cut.add_through(reach, e);
    }
  }
  if (net.is_closed() && cut.edge_count() == 0) add_furthest(cut, reach);
  if (net.is_closed() && cut.edge_count() == 1) add_longest_way(cut);  // A slit of one edge would not open.
}

void add_longest_way(Cut& cut) {
  Reach reach(cut.net());
  reach.spread(cut.nodes());
  add_furthest(cut, reach);
}

}  // namespace seamline::limit
