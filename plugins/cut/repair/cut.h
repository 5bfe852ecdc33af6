// A set of edges of a graph, and what it takes to open the piece into a disk.
#pragma once

#include "cut/repair/piece_graph.h"

namespace seamline::cutting {

class Cut {
 public:
  explicit Cut(const PieceGraph& graph) : graph_(&graph), has_(graph.edges.size()), degrees_(graph.size()) {}

  const PieceGraph& graph() const { return *graph_; }
  bool has(Index edge) const { return has_[edge] != 0; }
  bool holds(Index node) const { return degrees_[node] > 0 || graph_->kinds[node] == NodeKind::rim; }
  Index degree(Index node) const { return degrees_[node]; }
  bool is_tip(Index node) const { return degrees_[node] == 1 && graph_->kinds[node] == NodeKind::inner; }
  double length() const { return length_; }
  int tips() const { return tips_; }
  int edge_count() const { return edge_count_; }
  std::vector<Index> edges() const;
  std::vector<Index> nodes() const;

  /// Each returns whether that is a change.
  bool add(Index edge) { return !has(edge) && toggle(edge); }
  bool remove(Index edge) { return has(edge) && toggle(edge); }
  bool toggle(Index edge);
  /// Adds the path from a node to its source. Returns its nodes, `node` first and without the source.
  std::vector<Index> add_path(const ShortestPaths& paths, Index node);
  /// Adds an edge, and the paths from both its ends.
  void add_through(const ShortestPaths& paths, Index edge);
  /// At a node of degree 1 or 2: its edge other than `edge`, or `none`.
  Index onwards(Index node, Index edge) const;

 private:
  const PieceGraph* graph_;
  std::vector<std::uint8_t> has_;
  std::vector<Index> degrees_;
  double length_ = 0;
  int tips_ = 0;
  int edge_count_ = 0;
};

/// A cut together with each node's shortest path to it.
struct GrowingCut {
  explicit GrowingCut(Cut start) : cut(std::move(start)), paths(cut.graph().paths_from(cut.nodes())) {}

  /// Adds the path from a node, and returns what add_path() does.
  std::vector<Index> cut_from(Index node);

  Cut cut;
  ShortestPaths paths;
};

/// How edges hang together, and how many independent ways round handles they hold.
class Loops {
 public:
  explicit Loops(const Cut& cut);

  /// Returns whether it joins two sets, or goes round a handle in a new way.
  bool add(const PieceGraph::Edge& edge);
  int sets() const { return sets_; }
  std::size_t rank() const { return basis_.size(); }

 private:
  std::pair<Index, std::uint64_t> find(Index node);

  std::vector<Index> parent_;
  std::vector<std::uint64_t> classes_;  ///< The homology class of the way up to the parent.
  std::vector<std::uint64_t> basis_;
  int sets_ = 0;
};

/// Adds the shortest edges that join all of the cut and open the handles, or 32 of them. Holes may stay.
void complete(Cut& cut);

/// From the node that is furthest from the cut, which must hold one.
void add_longest_way(Cut& cut);

}  // namespace seamline::cutting
