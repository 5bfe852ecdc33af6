#include "cut/darts/darts.h"

#include "cut/repair/divide.h"
#include "cut/repair/rejoin.h"
#include "cut/repair/relieve.h"

namespace seamline::cutting::darts {
namespace {

/// For so many rounds, a fold gets the paper's path, which advances by one edge at a time.
constexpr std::size_t patient_rounds = 4;

/// Sec. 4.4.
std::optional<Layout> with_paths_from_folds(RepairLoop& loop, const Layout& layout) {
  const LayoutCheck& check = layout.check;
  const bool is_hurried = loop.should_stop();
  if (check.flipped.empty() && (check.crushed.empty() || is_hurried)) return std::nullopt;
  std::vector<bool> is_folded(check.piece_of.size());
  std::vector<bool> has_fold(check.pieces.size());
  for (const std::vector<Index>* faces : {&check.flipped, &check.crushed}) {
    for (const Index f : *faces) is_folded[f] = has_fold[check.piece_of[f]] = true;
  }
  const Pieces pieces = pieces_of(loop.editor().seamed(layout.flat),
                                  [&](Index p, const Chart& /*chart*/) -> bool { return has_fold[p]; });
  const bool nearest = !is_hurried && loop.rounds() <= patient_rounds;
  const auto cut_of = [&](Index /*number*/, const Piece& piece) {
    return cut_from_folds(piece, is_folded, nearest);
  };
  return loop.with_cuts(layout, sides_of_all(pieces, cut_of), Images::never);
}

}  // namespace

FirstCuts first_cuts(const Surface& surface, const Selection& selection) {
  const Surface given = surface.with(arrays::seam, surface.seams()).with(kept_seams, surface.seams());
  const Editor editor(given);
  Pieces pieces = pieces_of(editor.seamed(given));
  for (std::optional<Piece>& piece : pieces) {  // To the paper, each loop is boundary.
    if (piece) std::ranges::replace(piece->graph.kinds, NodeKind::hole, NodeKind::rim);
  }
  const auto cones = given.get(arrays::cone);
  std::atomic<std::size_t> selected = 0;
  std::vector<std::vector<Index>> pinned(pieces.size());
  const std::vector<Index> sides = sides_of_all(pieces, [&](Index p, const Piece& piece) {
    GrowingCut growing{Cut(piece.graph)};
    for (const Index node : cut_from_curved_vertices(growing, selection))
      pinned[p].push_back(piece.vertex_of(piece.graph.steps(node)[0].edge, node));
    selected += pinned[p].size();
    std::vector<Index> at_cones;
    for (Index v = 0; !cones.empty() && v < piece.node_of.size(); ++v) {
      if (cones[piece.chart.vertices[v]] == 0) continue;
      at_cones.push_back(piece.node_of[v]);
      pinned[p].push_back(piece.chart.vertices[v]);
    }
    cut_nearest_first(growing, at_cones);
    complete(growing.cut);
    return std::move(growing.cut);
  });
  FirstCuts first{editor.as_disks(editor.with_cuts(given, sides, Images::never)), selected, {}};
  for (const std::vector<Index>& some : pinned)
    first.pinned.insert(first.pinned.end(), some.begin(), some.end());
  return first;
}

Layout cut_in_rounds(const FirstCuts& first, RepairLoop& loop) {
  const std::size_t rounds = loop.settings().most_rounds;
  const Step from_folds = [&](const Layout& layout) { return with_paths_from_folds(loop, layout); };
  // Overlaps wait for half of the rounds at most.
  Layout cut = loop.run(
      loop.flattened(with_forecast_darts(loop, first.surface)),
      {dividing(loop, 1), from_folds, relieving(loop, rounds / 2), dividing(loop), relieving(loop, rounds)});
  return loop.run(std::move(cut), {rejoining(loop, first.pinned)});
}

}  // namespace seamline::cutting::darts
