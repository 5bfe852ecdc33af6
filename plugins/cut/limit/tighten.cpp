#include "cut/limit/tighten.h"

#include <seamline/geometry/base/ties.hpp>

namespace seamline::cutting::limit {
namespace {

/// The most cells that a stretch passes through in each pass. They differ, so that the ends move too.
constexpr std::array<std::size_t, 3> stretch_cells{5, 7, 4};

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

  void pass(std::size_t most_cells) {
    std::vector<bool> done(graph_.edges.size());
    for (const Index first : cut_.edges()) {
      if (done[first] || !cut_.has(first)) continue;
      stretch_ = {first};
      cells_ = {cell_of_[graph_.edges[first].a], cell_of_[graph_.edges[first].b]};
      const Index a = extend(graph_.edges[first].a, first, most_cells / 2 + 1, none);
      const Index b = extend(graph_.edges[first].b, first, most_cells, a);
      if (cell_of_[a] != cell_of_[b]) replace(a, b);
      for (const Index edge : stretch_) done[edge] = true;
    }
  }

 private:
  /// The nodes of the cut that may stand in for one end, with the homology class of the way from it.
  using End = std::vector<std::pair<Index, std::uint64_t>>;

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

  End end_at(Index node) const {
    End end{{node, 0}};
    if (cut_.degree(node) < 2 && graph_.kinds[node] != NodeKind::rim) return end;
    for (std::size_t i = 0; i < end.size(); ++i) {
      for (const PieceGraph::Step& step : graph_.steps(end[i].first)) {
        if (cut_.has(step.edge) && cell_of_[step.to] == cell_of_[node] && find(end, step.to) == end.end())
          end.emplace_back(step.to, end[i].second ^ graph_.edges[step.edge].homology_class);
      }
    }
    return end;
  }

  static End::const_iterator find(const End& end, Index node) {
    return std::find_if(end.begin(), end.end(), [&](const auto& entry) { return entry.first == node; });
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
    const End from = end_at(a);
    const End to = end_at(b);
    paths_.clear();
    for (const auto& entry : from) paths_.add_source(entry.first);
    Index reached = none;
    paths_.spread([&](Index node) {
      if (!is_in_cells(node)) return;
      const bool is_on_cut = node == b || cut_.holds(node);
      if (is_on_cut && find(to, node) != to.end()) {
        reached = node;
        return paths_.stop();
      }
      if (!is_on_cut || find(from, node) != from.end()) graph_.step_from(node, paths_, (1 - tie) * length);
    });
    if (reached != none) {
      std::vector<Index> shorter;
      const Index source = trace(paths_, reached, shorter);
      const bool opens = cut_.edge_count() + shorter.size() > 1;
      if (opens &&
          (find(from, source)->second ^ class_of(shorter) ^ find(to, reached)->second) == class_of(stretch_))
        stretch_ = std::move(shorter);
    }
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
  for (const std::size_t most_cells : stretch_cells) tightener.pass(most_cells);
}

}  // namespace seamline::cutting::limit
