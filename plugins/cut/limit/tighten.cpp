#include "cut/limit/tighten.h"

#include <seamline/geometry/base/ties.hpp>

namespace seamline::cutting::limit {
namespace {

/// The most cells that one stretch passes through.
constexpr std::size_t stretch_cells = 5;

class Tightener {
 public:
  Tightener(Cut& cut, std::span<const Index> cell_of, const std::vector<bool>& pinned)
      : cut_(cut), graph_(cut.graph()), cell_of_(cell_of), pinned_(pinned), paths_(graph_.size()) {}

  void prune() {
    for (Index node : cut_.nodes()) {
      while (cut_.is_tip(node) && !pinned_[node] && cut_.edge_count() > 2) {
        const Index edge = cut_.onwards(node, none);
        cut_.remove(edge);
        node = graph_.edges[edge].other(node);
      }
    }
  }

  void shorten() {
    std::vector<bool> done(graph_.edges.size());
    for (const Index first : cut_.edges()) {
      if (done[first] || !cut_.has(first)) continue;
      stretch_ = {first};
      cells_ = {cell_of_[graph_.edges[first].a], cell_of_[graph_.edges[first].b]};
      const Index a = extend(graph_.edges[first].a, first, stretch_cells / 2 + 1, none);
      const Index b = extend(graph_.edges[first].b, first, stretch_cells, a);
      if (cell_of_[a] != cell_of_[b]) replace(a, b);
      for (const Index edge : stretch_) done[edge] = true;
    }
  }

 private:
  bool is_in_cells(Index node) const { return std::count(cells_.begin(), cells_.end(), cell_of_[node]) > 0; }

  Index extend(Index node, Index edge, std::size_t most_cells, Index other_end) {
    while (cut_.degree(node) == 2 && graph_.kinds[node] == NodeKind::inner && !pinned_[node] &&
           node != other_end) {
      edge = cut_.onwards(node, edge);
      const Index next = graph_.edges[edge].other(node);
      if (edge == stretch_[0] || (!is_in_cells(next) && cells_.size() >= most_cells)) break;
      if (!is_in_cells(next)) cells_.push_back(cell_of_[next]);
      stretch_.push_back(edge);
      node = next;
    }
    return node;
  }

  std::uint64_t class_of(std::span<const Index> edges) const {
    std::uint64_t sum = 0;
    for (const Index edge : edges) sum ^= graph_.edges[edge].homology_class;
    return sum;
  }

  void replace(Index a, Index b) {
    double length = 0;
    for (const Index edge : stretch_) {
      cut_.remove(edge);
      length += graph_.edges[edge].length;
    }
    paths_.clear();
    paths_.add_source(a);
    paths_.spread([&](Index node) {
      if (node == b) return paths_.stop();
      if (is_in_cells(node) && (node == a || !cut_.holds(node)))
        graph_.step_from(node, paths_, (1 - tie) * length);
    });
    std::vector<Index> shorter;
    for (Index node = b; paths_.edge(node) != none; node = paths_.previous(node))
      shorter.push_back(paths_.edge(node));
    const bool opens = !shorter.empty() && cut_.edge_count() + shorter.size() > 1;
    if (opens && class_of(shorter) == class_of(stretch_)) stretch_ = std::move(shorter);
    for (const Index edge : stretch_) cut_.add(edge);
  }

  Cut& cut_;
  const PieceGraph& graph_;
  std::span<const Index> cell_of_;
  const std::vector<bool>& pinned_;
  ShortestPaths paths_;
  std::vector<Index> stretch_;
  std::vector<Index> cells_;
};

}  // namespace

void tighten(Cut& cut, std::span<const Index> cell_of, const std::vector<bool>& pinned) {
  Tightener tightener(cut, cell_of, pinned);
  tightener.prune();
  tightener.shorten();
}

}  // namespace seamline::cutting::limit
