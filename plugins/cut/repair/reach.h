// Shortest paths along the edges of a graph.
#pragma once

#include "cut/repair/piece_graph.h"

namespace seamline::cutting {

/// Nodes by their distance, the nearest first.
class Front {
 public:
  using Entry = std::pair<double, Index>;

  bool empty() const { return heap_.empty(); }
  void clear() { heap_.clear(); }
  void push(double distance, Index node) {
    heap_.emplace_back(distance, node);
    std::push_heap(heap_.begin(), heap_.end(), later);
  }
  Entry pop() {
    std::pop_heap(heap_.begin(), heap_.end(), later);
    const Entry nearest = heap_.back();
    heap_.pop_back();
    return nearest;
  }

 private:
  static constexpr auto later = [](const Entry& a, const Entry& b) { return a.first > b.first; };

  std::vector<Entry> heap_;
};

/// Each node's way to the nearest of the sources so far.
class Reach {
 public:
  explicit Reach(const PieceGraph& graph)
      : graph_(graph), distance_(graph.size(), infinity), way_(graph.size(), none) {}

  double distance(Index node) const { return distance_[node]; }
  /// The first edge. `none` at a source.
  Index way(Index node) const { return way_[node]; }
  Index next(Index node) const { return graph_.edges[way_[node]].other(node); }
  bool is_way(Index edge) const {
    return way_[graph_.edges[edge].a] == edge || way_[graph_.edges[edge].b] == edge;
  }
  /// From the sources through an edge to the sources again.
  double length_through(Index edge) const {
    return distance_[graph_.edges[edge].a] + graph_.edges[edge].length + distance_[graph_.edges[edge].b];
  }

  /// Adds sources. Calls go_on(node) for each node that comes nearer, nearest first, and goes no further from
  /// it if that is false.
  template <class GoOn>
  void spread(std::span<const Index> sources, const GoOn& go_on) {
    for (const Index source : sources) {
      if (distance_[source] > 0) front_.push(distance_[source] = 0, source);
      way_[source] = none;
    }
    while (!front_.empty()) {
      const auto [reached, from] = front_.pop();
      if (reached > distance_[from] || !go_on(from)) continue;
      for (const PieceGraph::Step& step : graph_.steps(from)) {
        if (reached + step.length >= distance_[step.to]) continue;
        front_.push(distance_[step.to] = reached + step.length, step.to);
        way_[step.to] = step.edge;
      }
    }
  }
  void spread(std::span<const Index> sources) {
    spread(sources, [](Index /*node*/) { return true; });
  }

 private:
  const PieceGraph& graph_;
  std::vector<double> distance_;
  std::vector<Index> way_;
  Front front_;
};

/// For many short searches on one graph, each of which costs only what it visits.
class Scout {
 public:
  enum class Turn { go_on, dead_end, stop };

  explicit Scout(const PieceGraph& graph)
      : graph_(graph), distance_(graph.size(), infinity), way_(graph.size(), none) {}

  /// Calls visit(node) for the nodes within `limit`, nearest first. Returns the one at which it stopped, or
  /// `none`.
  template <class Visit>
  Index search(std::span<const Index> sources, double limit, const Visit& visit) {
    for (const Index node : touched_) distance_[node] = infinity;
    touched_.assign(sources.begin(), sources.end());
    front_.clear();
    for (const Index source : sources) {
      front_.push(distance_[source] = 0, source);
      way_[source] = none;
    }
    while (!front_.empty()) {
      const auto [reached, from] = front_.pop();
      if (reached > distance_[from]) continue;
      const Turn turn = visit(from);
      if (turn == Turn::stop) return from;
      if (turn == Turn::dead_end) continue;
      for (const PieceGraph::Step& step : graph_.steps(from)) {
        if (reached + step.length >= std::min(limit, distance_[step.to])) continue;
        touched_.push_back(step.to);
        front_.push(distance_[step.to] = reached + step.length, step.to);
        way_[step.to] = step.edge;
      }
    }
    return none;
  }

  /// Appends the edges from a node that the last search visited back to its source, and returns that.
  Index trace(Index node, std::vector<Index>& edges) const {
    for (; way_[node] != none; node = graph_.edges[way_[node]].other(node)) edges.push_back(way_[node]);
    return node;
  }
  std::size_t work() const { return touched_.size(); }

 private:
  const PieceGraph& graph_;
  std::vector<double> distance_;
  std::vector<Index> way_;
  std::vector<Index> touched_;
  Front front_;
};

}  // namespace seamline::cutting
