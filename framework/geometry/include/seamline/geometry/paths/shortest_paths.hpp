// Dijkstra's method, on any graph whose nodes are numbered from 0.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// Each node's way to the nearest of the sources so far. Of equally near nodes, the lowest comes first.
///
///     ShortestPaths paths(node_count);
///     paths.add_source(0);
///     paths.spread([&](Index from) {
///       for (const Edge& edge : edges_at[from]) paths.step(from, edge.to, edge.length, edge.number);
///     });
class ShortestPaths {
 public:
  explicit ShortestPaths(std::size_t node_count) : nodes_(node_count) {}

  /// Infinite if the node has not been reached.
  double distance(Index node) const { return nodes_[node].distance; }
  /// The next node towards the source, and the `edge` of the step that came from there. `none` at a source.
  Index previous(Index node) const { return nodes_[node].previous; }
  Index edge(Index node) const { return nodes_[node].edge; }
  /// All nodes with a finite distance.
  std::span<const Index> reached() const { return reached_; }

  /// It has no effect if the node is nearer than `distance` already. Sources may be added between spreads.
  void add_source(Index node, double distance = 0) {
    if (distance < nodes_[node].distance) offer(node, distance);
    if (distance == nodes_[node].distance) nodes_[node].previous = nodes_[node].edge = none;
  }

  /// Calls visit(node) for each node that has come nearer, the nearest first. It calls step() for each edge
  /// by which the search goes on from there, or stop().
  template <class Visit>
  void spread(const Visit& visit) {
    while (!front_.empty()) {
      std::pop_heap(front_.begin(), front_.end(), later);
      const auto [offered, node] = front_.back();
      front_.pop_back();
      if (offered == nodes_[node].distance) visit(node);
    }
  }

  /// `length` is not negative. `edge` is any number by which the caller knows the step.
  void step(Index from, Index to, double length, Index edge = none) {
    const double distance = nodes_[from].distance + length;
    if (!(distance < nodes_[to].distance)) return;
    offer(to, distance);
    nodes_[to].previous = from;
    nodes_[to].edge = edge;
  }

  /// Ends spread() after this visit. The distances of nodes that it has not visited are only upper bounds.
  void stop() { front_.clear(); }

  /// For another search, at the cost of only the nodes that have been reached.
  void clear() {
    for (const Index node : reached_) nodes_[node] = {};
    reached_.clear();
    front_.clear();
  }

  /// The nodes from `node` to its source. Empty if it has not been reached.
  std::vector<Index> path(Index node) const {
    std::vector<Index> all;
    for (; node != none && distance(node) < infinity; node = previous(node)) all.push_back(node);
    return all;
  }

 private:
  struct Reached {
    double distance = infinity;
    Index previous = none;
    Index edge = none;
  };
  using Offer = std::pair<double, Index>;
  static constexpr auto later = [](const Offer& a, const Offer& b) {
    return a.first > b.first || (a.first == b.first && a.second > b.second);
  };

  void offer(Index node, double distance) {
    if (nodes_[node].distance == infinity) reached_.push_back(node);
    front_.emplace_back(nodes_[node].distance = distance, node);
    std::push_heap(front_.begin(), front_.end(), later);
  }

  std::vector<Reached> nodes_;
  std::vector<Index> reached_;
  std::vector<Offer> front_;
};

/// Along the edges of a mesh, from these vertices. A path's edge() is a side, which may run either way.
ShortestPaths paths_along_edges(const Mesh& mesh, std::span<const Index> sources);

}  // namespace seamline
