#include "cut/limit/steps.h"

#include <seamline/geometry/base/parallel.hpp>
#include "cut/repair/divide.h"
#include "cut/repair/relieve.h"

namespace seamline::cutting::limit {
namespace {

/// A dart waits for a later round while another is worth this many times as much.
constexpr double overshadowed = 5;
/// A tip that is left with less than this share of its distance has been relieved by another's dart.
constexpr double relieved = 0.9;

std::vector<double> blames_of(const LayoutCheck& check) {
  std::vector<double> blames(check.pieces.count);
  for (Index f = 0; f < check.blame.size(); ++f) blames[check.pieces.of[f]] += check.blame[f];
  return blames;
}

}  // namespace

std::vector<std::optional<Piece>> pieces_of(const Seamed& seamed,
                                            const std::function<bool(Index, const Chart&)>& wanted) {
  std::vector<Chart> charts = split_into_charts(seamed.mesh, seamed.seam);
  std::vector<std::optional<Piece>> pieces(charts.size());
  parallel_for(charts.size(), [&](std::size_t p) {
    if (wanted(p, charts[p]))
      pieces[p].emplace(std::move(charts[p]), seamed.mesh, seamed.locked, seamed.unit);
  });
  return pieces;
}

std::vector<Index> sides_of_all(const std::vector<std::optional<Piece>>& pieces,
                                const std::function<Cut(Index, const Piece&)>& cut_of) {
  std::vector<std::vector<Index>> sides(pieces.size());
  parallel_for(pieces.size(), [&](std::size_t p) {
    const std::optional<Piece>& piece = pieces[p];
    if (!piece) return;
    for (const Index edge : cut_of(p, *piece).edges())
      sides[p].push_back(piece->chart.mesh_side(piece->side_of[edge]));
  });
  std::vector<Index> all;
  for (const std::vector<Index>& some : sides) all.insert(all.end(), some.begin(), some.end());
  return all;
}

std::vector<Index> cuts_to_disks(const Seamed& seamed) {
  const auto is_suspect = [](Index /*number*/, const Chart& chart) {
    return chart.loops.size() != 1 || chart.genus() > 0 || chart.loops[0].size() < 3;
  };
  return sides_of_all(pieces_of(seamed, is_suspect), [](Index /*number*/, const Piece& piece) {
    Cut cut(piece.graph);
    complete(cut);
    if (piece.chart.loops.size() == 1 && piece.chart.loops[0].size() < 3 && cut.edge_count() == 0)
      add_longest_way(cut);
    return cut;
  });
}

std::vector<Index> dividing_cuts(const Seamed& seamed, std::span<const Vec2> uv, const LayoutCheck& check,
                                 const Limits& limits, bool hollows, bool once) {
  if (!hollows && check.overlaps.empty() && check.oversize.empty()) return {};
  std::vector<Faults> faults(check.pieces.count, {.once = once});
  for (Index p = 0; p < faults.size(); ++p) faults[p].hollows = hollows && !check.is_fine[p];
  for (const FacePair& pair : check.overlaps) faults[check.pieces.of[pair[0]]].overlaps.push_back(pair);
  for (const Index p : check.oversize) faults[p].oversize = true;
  const auto is_faulty = [&](Index p, const Chart& /*chart*/) {
    return faults[p].hollows || faults[p].oversize || !faults[p].overlaps.empty();
  };
  return sides_of_all(pieces_of(seamed, is_faulty), [&](Index p, const Piece& piece) {
    return divide(piece, uv, seamed.unit, faults[p], limits);
  });
}

std::vector<ReliefCut> relief_cuts_for(const Seamed& seamed, const LayoutCheck& check, const Limits& limits,
                                       const std::function<bool(Index)>& is_banned) {
  const std::vector<double> blames = blames_of(check);
  const auto pieces = pieces_of(seamed, [&](Index p, const Chart& /*chart*/) { return blames[p] > 0; });
  const std::vector<bool> tips = tips_of(seamed.mesh, seamed.seam);
  std::vector<ReliefCut> all(pieces.size());
  parallel_for(pieces.size(), [&](std::size_t p) {
    if (const std::optional<Piece>& piece = pieces[p])
      all[p] = find_relief_cut(*piece, check, limits, tips, is_banned);
  });
  std::vector<Index> order =
      parallel_select<Index>(all.size(), [&](Index p) { return !all[p].sides.empty(); });
  for (const Index p : order) all[p].worth *= blames[p];
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return all[a].worth > all[b].worth; });
  std::vector<ReliefCut> chosen;
  double wanted = std::accumulate(blames.begin(), blames.end(), -exempt_share);
  for (const Index p : order) {
    if (!chosen.empty() && (wanted <= 0 || all[p].worth * overshadowed < chosen[0].worth)) break;
    chosen.push_back(all[p]);
    wanted -= blames[p] * std::min(1.0, 2 * all[p].gain);
  }
  return chosen;
}

std::vector<Index> relieving_cuts(const Seamed& seamed, const LayoutCheck& check, const Limits& limits,
                                  double eagerness) {
  const bool by_blame =
      check.distortion <= limits.distortion && (check.flipped > 0 || limits.strain < infinity);
  const std::vector<double> blames = blames_of(check);
  double wanted = eagerness * (by_blame ? std::accumulate(blames.begin(), blames.end(), -exempt_share)
                                        : (check.distortion - limits.distortion) / 4);

  const auto pieces =
      pieces_of(seamed, [&](Index p, const Chart& /*chart*/) { return !by_blame || blames[p] > 0; });
  const std::vector<bool> tips = tips_of(seamed.mesh, seamed.seam);
  struct Work {
    Cut cut;
    Reach reach;
    std::vector<Dart> darts;
  };
  std::vector<std::unique_ptr<Work>> works(pieces.size());
  parallel_for(pieces.size(), [&](std::size_t p) {
    const std::optional<Piece>& piece = pieces[p];
    if (!piece) return;
    Work& work = *(works[p] = std::make_unique<Work>(Work{Cut(piece->graph), Reach(piece->graph), {}}));
    work.reach.spread(work.cut.nodes());
    work.darts = find_darts(*piece, work.reach, check, by_blame, tips, limits.tip_price);
  });
  std::vector<std::tuple<Dart, Work*, double>> darts;
  for (const std::unique_ptr<Work>& work : works) {
    for (const Dart& dart : work ? work->darts : std::vector<Dart>())
      darts.emplace_back(dart, work.get(), work->reach.distance(dart.tip));
  }
  std::stable_sort(darts.begin(), darts.end(), [](const auto& a, const auto& b) {
    return std::get<Dart>(a).worth > std::get<Dart>(b).worth;
  });
  for (const auto& [dart, work, distance] : darts) {
    if (dart.worth * overshadowed * (eagerness * eagerness) < std::get<Dart>(darts[0]).worth) break;
    if (work->reach.distance(dart.tip) < relieved * distance) continue;
    std::vector<Index> nodes;
    work->cut.add_way(work->reach, dart.tip, nodes);
    work->reach.spread(nodes);
    wanted -= dart.gain;
    if (wanted <= 0) break;
  }
  return sides_of_all(pieces, [&](Index p, const Piece& /*piece*/) { return works[p]->cut; });
}

}  // namespace seamline::cutting::limit
