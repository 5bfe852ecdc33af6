#include "cut/repair/pieces.h"

#include <seamline/geometry/base/parallel.hpp>

namespace seamline::cutting {

Pieces pieces_of(const Seamed& seamed, const std::function<bool(Index, const Chart&)>& wanted) {
  std::vector<Chart> charts = split_into_charts(seamed.mesh, seamed.seam);
  Pieces pieces(charts.size());
  parallel_for(charts.size(), [&](std::size_t p) {
    if (!wanted || wanted(p, charts[p]))
      pieces[p].emplace(std::move(charts[p]), seamed.mesh, seamed.locked, seamed.unit, seamed.prices);
  });
  return pieces;
}

std::vector<Index> sides_of_all(const Pieces& pieces, const std::function<Cut(Index, const Piece&)>& cut_of) {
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

}  // namespace seamline::cutting
