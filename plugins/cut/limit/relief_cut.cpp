#include "cut/limit/relief_cut.h"

#include <map>

#include "cut/limit/cells.h"
#include "cut/limit/plate.h"
#include "cut/repair/face_tree.h"

namespace seamline::cutting::limit {
namespace {

/// For the whole surface, and the range for one piece.
constexpr double cells_per_area = 2500;
constexpr double least_cells = 100;
constexpr double most_cells = 450;
/// A face is as stiff as this power of its strain over the limit, within bounds.
constexpr double hardening = 6;
constexpr double softest = 0.05;
constexpr double stiffest = 2;

std::vector<double> stiffness_of(const Piece& piece, const Cells& cells, const LayoutCheck& check,
                                 const Limits& limits) {
  std::vector<double> stiffness(cells.graph().size(), softest);
  for (Index corner = 0; corner < piece.chart.twin.size(); ++corner) {
    const double strain = std::abs(check.strains.stretch[piece.chart.faces[corner / 3]].signed_strain());
    const Index cell = cells.cell_of(piece.node_at(corner));
    stiffness[cell] += std::min(std::pow(strain / limits.strain, hardening), stiffest) *
                       piece.face_areas[corner / 3] / 3 / cells.graph().areas[cell];
  }
  return stiffness;
}

class Finder {
 public:
  Finder(const Piece& piece, const LayoutCheck& check, const Limits& limits,
         const std::function<bool(Index)>& is_banned)
      : piece_(piece),
        limits_(limits),
        is_banned_(is_banned),
        reach_(piece.graph),
        cells_(piece.graph,
               static_cast<Index>(std::clamp(cells_per_area * piece.graph.area(), least_cells, most_cells))),
        plate_(Cut(cells_.graph()), stiffness_of(piece, cells_, check, limits)) {
    reach_.spread(Cut(piece.graph).nodes());
  }

  /// One into a saddle would overlap.
  void try_darts(const std::vector<bool>& tips) {
    for (Index cell = 0; cell < cells_.graph().size(); ++cell) {
      if (plate_.holds(cell) || plate_.response(cell) <= 0) continue;
      const Index tip = cells_.centre(cell);
      std::vector<Index> edges;
      const Index foot = trace(tip, edges);
      judge(edges, piece_.vertex_of(edges[0], tip),
            tips[piece_.vertex_of(edges.back(), foot)] ? 0 : limits_.tip_price);
    }
  }

  void try_dividing() {
    const FaceTree tree(piece_, reach_);
    std::vector<double> areas{0};
    for (const Index face : tree.face) areas.push_back(areas.back() + piece_.face_areas[face]);
    std::map<Index, std::tuple<double, Index, double>> cheapest;  // In each cell: the cost, link and price.
    for (Index i = 1; i < tree.size(); ++i) {
      const double below = areas[tree.end[i]] - areas[i];
      const double smaller = std::min(below, areas.back() - below);
      const PieceGraph::Edge& edge = piece_.graph.edges[tree.link[i]];
      if (edge.locked ||
          smaller < std::max(limits_.smallest_piece, std::pow(reach_.length_through(tree.link[i]), 2) / 16))
        continue;
      const double price = limits_.price_of_piece(smaller);
      const std::tuple own{reach_.length_through(tree.link[i]) + price, tree.link[i], price};
      auto& known = cheapest.try_emplace(cells_.cell_of(edge.a), own).first->second;
      known = std::min(known, own);
    }
    for (const auto& [cell, entry] : cheapest) {
      const auto& [cost, link, price] = entry;
      std::vector<Index> edges{link};
      for (const Index end : {piece_.graph.edges[link].a, piece_.graph.edges[link].b}) trace(end, edges);
      judge(edges, piece_.vertex_of(link, piece_.graph.edges[link].a), price);
    }
  }

  ReliefCut best() && { return std::move(best_); }

 private:
  /// Returns the rim that it ends on.
  Index trace(Index node, std::vector<Index>& edges) const {
    for (; reach_.way(node) != none; node = reach_.next(node)) edges.push_back(reach_.way(node));
    return node;
  }

  void judge(std::span<const Index> edges, Index vertex, double price) {
    std::vector<Index> held;
    for (const Index e : edges) {
      price += piece_.graph.edges[e].length;
      for (const Index node : {piece_.graph.edges[e].a, piece_.graph.edges[e].b}) {
        const Index cell = cells_.cell_of(node);
        if (!plate_.holds(cell) && std::count(held.begin(), held.end(), cell) == 0) held.push_back(cell);
      }
    }
    const double gain = -plate_.change(held) / plate_.energy();
    const double worth = gain / price;
    if (!(worth > best_.worth) || is_banned_(vertex)) return;
    best_ = {{}, vertex, gain, worth};
    for (const Index e : edges) best_.sides.push_back(piece_.chart.mesh_side(piece_.side_of[e]));
  }

  const Piece& piece_;
  const Limits& limits_;
  const std::function<bool(Index)>& is_banned_;
  Reach reach_;
  Cells cells_;
  Plate plate_;
  ReliefCut best_;
};

}  // namespace

ReliefCut find_relief_cut(const Piece& piece, const LayoutCheck& check, const Limits& limits,
                          const std::vector<bool>& tips, const std::function<bool(Index)>& is_banned) {
  Finder finder(piece, check, limits, is_banned);
  finder.try_darts(tips);
  finder.try_dividing();
  return std::move(finder).best();
}

}  // namespace seamline::cutting::limit
