#include "cut/repair/relieve.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/solve/cholesky.hpp>

namespace seamline::cutting {
namespace {

/// Where |u| exceeds the strain limit this many times, no flattener needs to be asked.
constexpr double hopeless = 1.5;
/// Whatever the limit: beyond this |u|, a conformal map shrinks a limb to where rounding folds it.
constexpr double deepest = 3;
constexpr int most_forecasts = 200;
/// A peak of |u| waits while another is this many times as high, since that one's cut changes all.
constexpr double higher_peak = 1.6;

/// Times the distance from the outline, this is added to |u|, so that a piece without curvature has a peak
/// too.
constexpr double least_slope = 1e-9;
/// A dart waits for a later round while another is worth this many times as much.
constexpr double better_dart = 5;
/// Each round of darts that falls short cuts so many times more boldly.
constexpr double impatience = 1.25;
/// A tip that is left with less than this share of its distance has been relieved by another's dart.
constexpr double relieved = 0.9;

struct Dart {
  Index tip = none;   ///< A node.
  double length = 0;  ///< Before any other dart of this round is cut.
  double worth = 0;
  double gain = 0;  ///< The blame or the strain energy that lies below its peak.
  Index piece = none;
};

/// With the nodes of the cut held. All cuts of a graph give the same pattern.
SymmetricMatrix laplacian_of(const Cut& cut) {
  const PieceGraph& graph = cut.graph();
  std::vector<MatrixEntry> entries;
  std::vector<double> diagonal(graph.size());
  for (const PieceGraph::Edge& edge : graph.edges) {
    if (edge.a == edge.b) continue;
    diagonal[edge.a] += edge.conductance;
    diagonal[edge.b] += edge.conductance;
    if (graph.kinds[edge.a] == NodeKind::rim || graph.kinds[edge.b] == NodeKind::rim) continue;
    const bool is_held = cut.holds(edge.a) || cut.holds(edge.b);
    entries.push_back({static_cast<int>(edge.a), static_cast<int>(edge.b), is_held ? 0 : -edge.conductance});
  }
  SymmetricMatrix matrix = symmetric_matrix(graph.size(), entries);
  for (Index node = 0; node < graph.size(); ++node)
    matrix.diagonal(node) = cut.holds(node) ? 1 : (1 + 1e-10) * diagonal[node];
  return matrix;
}

/// One for each node, whose worth is |u|. `factor` is that of the cut's Laplacian.
std::vector<Dart> darts_by_height(const GrowingCut& growing, const Cholesky& factor) {
  std::vector<double> u = growing.cut.graph().curvatures;
  for (const Index node : growing.cut.nodes()) u[node] = 0;
  factor.solve(u);
  std::vector<Dart> darts;
  for (Index node = 0; node < u.size(); ++node) {
    const double distance = growing.paths.distance(node);
    darts.push_back({node, distance, (1 + tie_break(node)) * (std::abs(u[node]) + least_slope * distance)});
  }
  return darts;
}

/// Per node: the peak that the steepest ascent leads to. The nodes of the cut stay where they are.
std::vector<Index> climb(const Cut& cut, std::span<const Dart> darts) {
  std::vector<Index> peak(darts.size());
  for (Index node = 0; node < peak.size(); ++node) {
    peak[node] = node;
    if (cut.holds(node)) continue;
    for (const PieceGraph::Step& step : cut.graph().steps(node)) {
      if (darts[step.to].worth > darts[peak[node]].worth) peak[node] = step.to;
    }
  }
  for (Index& top : peak) {
    while (peak[top] != top) top = peak[top];
  }
  return peak;
}

void sort_by_worth(std::vector<Dart>& darts) {
  std::stable_sort(darts.begin(), darts.end(),
                   [](const Dart& a, const Dart& b) { return a.worth > b.worth; });
}

/// Returns whether the dart was still needed.
bool add_dart(const Dart& dart, GrowingCut& growing) {
  if (growing.paths.distance(dart.tip) < relieved * dart.length) return false;
  growing.cut_from(dart.tip);
  return true;
}

Cut forecast(const PieceGraph& graph, const RepairLoop& loop) {
  const double level = hopeless * loop.settings().strain;
  GrowingCut growing{Cut(graph)};
  Cholesky factor(laplacian_of(growing.cut));
  for (int round = 0; round < most_forecasts; ++round) {
    std::vector<Dart> darts = darts_by_height(growing, factor);
    const double highest = std::ranges::max(darts, {}, &Dart::worth).worth;
    double area_above = 0;
    for (const Dart& dart : darts) area_above += dart.worth > level ? graph.areas[dart.tip] : 0;
    const bool is_deep = highest > deepest;
    if (!is_deep && (area_above <= exempt_share * graph.area() || loop.should_stop())) break;
    const double least = std::max(is_deep ? deepest : level, highest / higher_peak);
    const std::vector<Index> peak = climb(growing.cut, darts);
    std::erase_if(darts,
                  [&](const Dart& dart) { return peak[dart.tip] != dart.tip || !(dart.worth > least); });
    sort_by_worth(darts);
    for (const Dart& dart : darts) add_dart(dart, growing);
    factor.refactorize(laplacian_of(growing.cut));
  }
  return std::move(growing.cut);
}

/// Each face counts towards the highest peak that its corners lead to. A dart is worth its height times its
/// gain.
std::vector<Dart> blamed_darts(const Piece& piece, const GrowingCut& growing, const LayoutCheck& check,
                               bool by_blame) {
  std::vector<Dart> darts = darts_by_height(growing, Cholesky(laplacian_of(growing.cut)));
  for (Dart& dart : darts) {  // A peak in a dear place is relieved from its surroundings first.
    double price = 1;
    for (const PieceGraph::Step& step : piece.graph.steps(dart.tip))
      price = std::max(price, piece.graph.edges[step.edge].price);
    dart.worth /= price;
  }
  const std::vector<Index> peak = climb(growing.cut, darts);
  const Index highest = std::ranges::max(darts, {}, &Dart::worth).tip;
  const auto is_lower = [&](Index a, Index b) { return darts[a].worth < darts[b].worth; };
  for (Index f = 0; f < piece.face_areas.size(); ++f) {
    const auto above = [&](Index k) { return peak[piece.node_at(3 * f + k)]; };
    const Index cause = std::max({above(0), above(1), above(2)}, is_lower);
    const Index face = piece.chart.faces[f];
    const double energy = piece.face_areas[f] * std::pow(check.strains.stretch[face].signed_strain(), 2);
    darts[growing.cut.holds(cause) ? highest : cause].gain += by_blame ? check.blame[face] : energy;
  }
  for (Dart& dart : darts) {
    dart.worth *= dart.gain;
    dart.piece = check.piece_of[piece.chart.faces[0]];
  }
  std::erase_if(darts, [](const Dart& dart) { return !(dart.worth > 0); });
  return darts;
}

/// The best darts, which together should gain `eagerness` times what the limits call for.
std::vector<Index> relieving_cuts(const Seamed& seamed, const LayoutCheck& check,
                                  const RepairSettings& settings, double eagerness) {
  const bool by_blame = check.distortion <= settings.distortion && check.excess() > 0;
  double wanted =
      eagerness * (by_blame ? check.excess() - exempt_share : (check.distortion - settings.distortion) / 4);
  const Pieces pieces = pieces_of(
      seamed, [&](Index p, const Chart& /*chart*/) { return !by_blame || check.pieces[p].blame > 0; });
  std::vector<std::unique_ptr<GrowingCut>> cuts(pieces.size());
  std::vector<std::vector<Dart>> found(pieces.size());
  parallel_for(pieces.size(), [&](std::size_t p) {
    const std::optional<Piece>& piece = pieces[p];
    if (!piece) return;
    cuts[p] = std::make_unique<GrowingCut>(Cut(piece->graph));
    found[p] = blamed_darts(*piece, *cuts[p], check, by_blame);
  });
  std::vector<Dart> darts;
  for (const std::vector<Dart>& some : found) darts.insert(darts.end(), some.begin(), some.end());
  sort_by_worth(darts);
  for (const Dart& dart : darts) {
    if (dart.worth * better_dart * (eagerness * eagerness) < darts[0].worth) break;
    if (!add_dart(dart, *cuts[dart.piece])) continue;
    wanted -= dart.gain;
    if (wanted <= 0) break;
  }
  return sides_of_all(pieces, [&](Index p, const Piece& /*piece*/) { return cuts[p]->cut; });
}

}  // namespace

Surface with_forecast_darts(const RepairLoop& loop, const Surface& surface) {
  const auto cut_of = [&](Index /*number*/, const Piece& piece) { return forecast(piece.graph, loop); };
  const std::vector<Index> sides = sides_of_all(pieces_of(loop.editor().seamed(surface)), cut_of);
  return sides.empty() ? surface : loop.editor().with_cuts(surface, sides, Images::of_half);
}

Step relieving(RepairLoop& loop, std::size_t most_rounds) {
  return [&loop, most_rounds, round = 0U](const Layout& layout) mutable -> std::optional<Layout> {
    const LayoutCheck& check = layout.check;
    const bool is_in_vain = loop.should_stop() || check.small_pieces > loop.settings().most_small_pieces;
    const bool is_due = (check.load > 1 || !check.crushed.empty()) && !is_in_vain;
    if (round >= most_rounds || (!is_due && check.flipped.empty())) return std::nullopt;
    const double eagerness = std::pow(impatience, round++);
    return loop.with_cuts(
        layout, relieving_cuts(loop.editor().seamed(layout.flat), check, loop.settings(), eagerness),
        Images::of_half);
  };
}

}  // namespace seamline::cutting
