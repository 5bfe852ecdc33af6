#include "cut/limit/relief_cut.h"

#include <map>

#include <seamline/geometry/base/parallel.hpp>
#include "cut/limit/cells.h"
#include "cut/limit/plate.h"
#include "cut/repair/divide.h"
#include "cut/repair/face_tree.h"
#include "cut/repair/small_pieces.h"

namespace seamline::cutting::limit {
namespace {

/// The number of cells for the whole surface, and its range for one piece.
constexpr double cells_per_area = 2500;
constexpr double fewest_plate_cells = 100;
constexpr double most_plate_cells = 450;
/// A face is as stiff as this power of its strain over the limit, within bounds.
constexpr double hardening = 6;
constexpr double softest = 0.05;
constexpr double stiffest = 2;
/// A piece waits for a later round while another's cut is worth this many times as much.
constexpr double better_cut = 5;
constexpr int tries_per_round = 3;
/// Cuts are good enough if so much cost of their kind would meet the limit.
constexpr double fair_cost = 4;
/// How far from a cut that failed no other is tried, over the root of the area.
constexpr double ban_radius = 0.03;

constexpr Key<Index> former_piece{"prepare.former_piece", On::faces};

struct ReliefCut {
  std::vector<Index> sides;  ///< The mesh's. Empty if there is no cut.
  Index vertex = none;       ///< The mesh's: the dart's tip, or the middle of the cut.
  double gain = 0;           ///< The share of the piece's strain energy that it frees.
  double worth = 0;          ///< That, over its price.
};

std::vector<double> stiffness_of(const Piece& piece, const Cells& cells, const LayoutCheck& check,
                                 const RepairSettings& settings) {
  std::vector<double> stiffness(cells.graph().size(), softest);
  for (Index corner = 0; corner < piece.chart.twin.size(); ++corner) {
    const double strain = std::abs(check.strains.stretch[piece.chart.faces[corner / 3]].signed_strain());
    const Index cell = cells.cell_of(piece.node_at(corner));
    stiffness[cell] += std::min(std::pow(strain / settings.strain, hardening), stiffest) *
                       piece.face_areas[corner / 3] / 3 / cells.graph().areas[cell];
  }
  return stiffness;
}

class Finder {
 public:
  Finder(const Piece& piece, const LayoutCheck& check, const RepairSettings& settings,
         const std::function<bool(Index)>& is_banned)
      : piece_(piece),
        settings_(settings),
        is_banned_(is_banned),
        paths_(piece.graph.paths_from(Cut(piece.graph).nodes())),
        cells_(piece.graph, static_cast<Index>(std::clamp(cells_per_area * piece.graph.area(),
                                                          fewest_plate_cells, most_plate_cells))),
        plate_(Cut(cells_.graph()), stiffness_of(piece, cells_, check, settings)) {}

  /// One into a saddle would overlap.
  void try_darts(const std::vector<bool>& is_tip) {
    for (Index cell = 0; cell < cells_.graph().size(); ++cell) {
      if (plate_.holds(cell) || plate_.response(cell) <= 0) continue;
      const Index tip = cells_.centre(cell);
      std::vector<Index> edges;
      const Index foot = trace(paths_, tip, edges);
      judge(edges, piece_.vertex_of(edges[0], tip),
            is_tip[piece_.vertex_of(edges.back(), foot)] ? 0 : settings_.dart_price());
    }
  }

  void try_dividing() {
    const FaceTree tree(piece_, paths_);
    std::vector<double> areas{0};
    for (const Index face : tree.face) areas.push_back(areas.back() + piece_.face_areas[face]);
    std::map<Index, std::tuple<double, Index, double>> cheapest;  // Per cell: the cost, link and price.
    for (Index i = 1; i < tree.size(); ++i) {
      const double below = areas[tree.end[i]] - areas[i];
      const double smaller = std::min(below, areas.back() - below);
      const PieceGraph::Edge& edge = piece_.graph.edges[tree.link[i]];
      const double length = piece_.graph.length_through(paths_, tree.link[i]);
      if (edge.locked || is_small_piece(smaller, true, settings_.smallest_piece) ||
          smaller < length * length / 16)
        continue;
      const double price = settings_.price_of_piece(smaller);
      const std::tuple own{length + price, tree.link[i], price};
      auto& known = cheapest.try_emplace(cells_.cell_of(edge.a), own).first->second;
      known = std::min(known, own);
    }
    for (const auto& [cell, entry] : cheapest) {
      const auto& [cost, link, price] = entry;
      std::vector<Index> edges{link};
      for (const Index end : {piece_.graph.edges[link].a, piece_.graph.edges[link].b})
        trace(paths_, end, edges);
      judge(edges, piece_.vertex_of(link, piece_.graph.edges[link].a), price);
    }
  }

  ReliefCut best() && { return std::move(best_); }

 private:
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
  const RepairSettings& settings_;
  const std::function<bool(Index)>& is_banned_;
  ShortestPaths paths_;
  Cells cells_;
  Plate plate_;
  ReliefCut best_;
};

/// The cuts that should just about meet the strain limit, each in another piece, and none at a `banned`
/// place.
std::vector<ReliefCut> find_relief_cuts(const Seamed& seamed, const LayoutCheck& check,
                                        const RepairSettings& settings, std::span<const Vec3> banned) {
  const std::function<bool(Index)> is_banned = [&](Index vertex) {
    return std::ranges::any_of(banned, [&](const Vec3& point) {
      return norm(point - seamed.mesh.positions[vertex]) < ban_radius * seamed.unit;
    });
  };
  const Pieces pieces =
      pieces_of(seamed, [&](Index p, const Chart& /*chart*/) { return check.pieces[p].blame > 0; });
  std::vector<ReliefCut> all(pieces.size());
  parallel_for(pieces.size(), [&](std::size_t p) {
    const std::optional<Piece>& piece = pieces[p];
    if (!piece) return;
    Finder finder(*piece, check, settings, is_banned);
    finder.try_darts(check.is_tip);
    finder.try_dividing();
    all[p] = std::move(finder).best();
    all[p].worth *= check.pieces[p].blame;
  });
  std::vector<Index> order =
      parallel_select<Index>(all.size(), [&](Index p) { return !all[p].sides.empty(); });
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return all[a].worth > all[b].worth; });
  std::vector<ReliefCut> chosen;
  double wanted = check.excess() - exempt_share;
  for (const Index p : order) {
    if (!chosen.empty() && (wanted <= 0 || all[p].worth * better_cut < chosen[0].worth)) break;
    chosen.push_back(all[p]);
    wanted -= check.pieces[p].blame * std::min(1.0, 2 * all[p].gain);
  }
  return chosen;
}

/// The one that did least for its piece. A new small piece there counts against it.
const ReliefCut& worst_of(const std::vector<ReliefCut>& cuts, const LayoutCheck& before,
                          const Layout& after) {
  const LayoutCheck& check = after.check;
  const bool has_more_small = check.small_pieces > before.small_pieces;
  std::vector<double> gains;
  for (const PieceCheck& piece : before.pieces) gains.push_back(piece.blame);
  const auto former = after.flat.get(former_piece);
  for (Index f = 0; f < former.size(); ++f)
    gains[former[f]] -= check.blame[f] + (has_more_small && check.pieces[check.piece_of[f]].is_small ? 1 : 0);
  const auto gain = [&](const ReliefCut& cut) { return gains[before.piece_of[cut.sides[0] / 3]]; };
  return *std::min_element(cuts.begin(), cuts.end(),
                           [&](const ReliefCut& a, const ReliefCut& b) { return gain(a) < gain(b); });
}

/// Takes the first cuts that prove worth their cost, or else the best of a few. Where they fail, one is
/// banned.
std::optional<Layout> try_cuts(RepairLoop& loop, const Layout& layout, std::vector<Vec3>& banned,
                               int& tries) {
  const Editor& editor = loop.editor();
  const LayoutCheck& before = layout.check;
  const Seamed seamed = editor.seamed(layout.flat);
  const Surface marked = layout.flat.with(former_piece, before.piece_of);
  std::optional<Layout> best;
  double most_gain = 0;
  for (int attempt = 0; (attempt < tries_per_round || !best) && tries > 0 && !loop.should_stop(); ++attempt) {
    const std::vector<ReliefCut> cuts = find_relief_cuts(seamed, before, loop.settings(), banned);
    if (cuts.empty()) break;
    --tries;
    std::vector<Index> sides;
    for (const ReliefCut& cut : cuts) sides.insert(sides.end(), cut.sides.begin(), cut.sides.end());
    Surface cut = editor.with_cuts(marked, sides, Images::of_each);
    if (before.small_pieces == 0)
      cut = without_small_pieces(cut, cut.get(kept_seams), loop.settings().smallest_piece);
    Layout next = loop.flattened(cut);
    // Unless they would be blamed for cuts that were due anyway.
    if (before.is_sound()) next = loop.run(std::move(next), {dividing(loop)});
    const bool is_whole = next.check.small_pieces <= before.small_pieces;
    const double gain =
        (before.excess() - next.check.excess()) / std::max(next.check.cost - before.cost, 0.01);
    if (is_whole && (next.check.passes() || gain * fair_cost > before.excess() - exempt_share)) return next;
    const Vec3 worst = seamed.mesh.positions[worst_of(cuts, before, next).vertex];
    banned.push_back(worst);
    if (editor.is_symmetric()) banned.push_back(editor.symmetry()[1](worst));
    if (is_whole && gain > most_gain) {
      most_gain = gain;
      best = std::move(next);
    }
  }
  return best;
}

}  // namespace

Step trying_relief_cuts(RepairLoop& loop, int tries) {
  return [&loop, tries, banned = std::vector<Vec3>()](const Layout& layout) mutable -> std::optional<Layout> {
    if (layout.check.strain <= loop.settings().strain || loop.should_stop() ||
        layout.check.small_pieces > loop.settings().most_small_pieces)
      return std::nullopt;
    std::optional<Layout> next = try_cuts(loop, layout, banned, tries);
    if (next) next->flat = next->flat.without(former_piece);
    return next;
  };
}

}  // namespace seamline::cutting::limit
