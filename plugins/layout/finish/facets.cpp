#include "layout/finish/facets.h"

#include "common/chain_sides.h"
#include "layout/finish/fold_row.h"
#include "layout/finish/material_folds.h"

namespace seamline {
namespace {

struct StraightFold {
  BendLine line;
  std::array<Index, 2> facets;
};

/// A ring of folds, as around a hole, then starts after its widest facet, and not within a radius.
void open_ring(FoldRow& ring) {
  const auto gap_before = [&](std::size_t k) {
    return gap_between(ring[(k + ring.size() - 1) % ring.size()], ring[k]);
  };
  std::size_t start = 0;
  for (std::size_t k = 1; k < ring.size(); ++k) start = gap_before(k) > gap_before(start) ? k : start;
  std::rotate(ring.begin(), ring.begin() + static_cast<std::ptrdiff_t>(start), ring.end());
}

std::vector<FoldRow> rows_of(std::span<const StraightFold> folds) {
  std::map<Index, std::vector<Index>> around;
  for (Index i = 0; i < folds.size(); ++i) {
    for (const Index facet : folds[i].facets) around[facet].push_back(i);
  }
  std::vector<bool> taken(folds.size());
  const auto extend_to_ring = [&](FoldRow& row, Index fold, Index facet) {
    for (; around[facet].size() == 2; facet = folds[fold].facets[folds[fold].facets[0] == facet ? 1 : 0]) {
      fold = around[facet][around[facet][0] == fold ? 1 : 0];
      if (taken[fold]) return true;
      taken[fold] = true;
      const Vec2 way = row.back().points[1] - row.back().points[0];
      Line& points = row.emplace_back(folds[fold].line).points;
      if (dot(points[1] - points[0], way) < 0) std::swap(points[0], points[1]);
    }
    return false;
  };
  std::vector<FoldRow> rows;
  for (Index i = 0; i < folds.size(); ++i) {
    if (taken[i]) continue;
    taken[i] = true;
    FoldRow& row = rows.emplace_back(FoldRow{folds[i].line});
    if (extend_to_ring(row, i, folds[i].facets[0])) {
      open_ring(row);
    } else {
      std::reverse(row.begin(), row.end());
      extend_to_ring(row, i, folds[i].facets[1]);
    }
  }
  return rows;
}

double median_of(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

bool has_radius(std::span<const BendLine> lines, double least_angle) {
  return std::ranges::any_of(
      lines, [&](const BendLine& line) { return line.radius > 0 && std::abs(line.angle) >= least_angle; });
}

bool is_one_curve(std::span<const StraightFold> folds, std::span<const FoldRow> rows,
                  std::span<const double> areas, double least_angle) {
  std::map<Index, double> longest;
  for (const auto& [line, facets] : folds) {
    if (std::abs(line.angle) >= least_angle) return false;
    for (const Index facet : facets)
      longest[facet] = std::max(longest[facet], norm(line.points[1] - line.points[0]));
  }
  const auto corrugate = [](const BendLine& a, const BendLine& b) {
    return a.angle * b.angle < 0 &&
           std::min(std::abs(a.angle), std::abs(b.angle)) >= faceting.least_corrugation;
  };
  for (const FoldRow& row : rows) {
    if (std::ranges::adjacent_find(row, corrugate) != row.end()) return false;
  }
  std::vector<double> widths;
  for (const auto& [facet, length] : longest) widths.push_back(areas[facet] / length);
  return folds.size() >= faceting.folds_of_a_curve &&
         std::ranges::max(widths) < faceting.flat_contrast * median_of(widths);
}

bool are_rulings(std::span<const StraightFold> folds) {
  std::vector<double> angles;
  for (const StraightFold& fold : folds)
    angles.push_back(fold.line.angle * (folds[0].line.angle > 0 ? 1 : -1));
  return std::ranges::min(angles) > 0 && median_of(angles) >= faceting.coarse_facet;
}

std::vector<BendLine> lines_of(std::span<const FoldRow> rows,
                               std::vector<BendLine> (*lines_for)(const FoldRow&)) {
  std::vector<BendLine> lines;
  for (const FoldRow& row : rows) std::ranges::move(lines_for(row), std::back_inserter(lines));
  return lines;
}

Facets facets_of(std::span<const StraightFold> folds, std::span<const double> areas, double least_angle) {
  if (folds.empty()) return {.is_round = true};  // It may be sampled too finely to show any.
  const std::vector<FoldRow> rows = rows_of(folds);
  std::vector<BendLine> bends = lines_of(rows, bends_for);
  if (has_radius(bends, least_angle) || !is_one_curve(folds, rows, areas, least_angle))
    return {false, std::move(bends)};
  return {true, are_rulings(folds) ? lines_of(rows, rulings_for) : std::vector<BendLine>()};
}

/// With `rough`, a fold's angle may vary along it.
std::vector<std::optional<Facets>> search_facets(const FlatPieces& flat, const Seams& seams,
                                                 double least_angle, bool rough) {
  const Mesh& mesh = flat.mesh;
  const Creases creases(mesh, seams, rough ? faceting.gentlest_rough_fold : faceting.gentlest_fold);
  std::vector<std::uint8_t> marked;
  std::vector<std::uint8_t> borders = seams.apart;
  for (Index side = 0; side < borders.size(); ++side) {
    const Index first = std::min(side, mesh.twin[side]);
    marked.push_back(creases.angles[side] != 0 && material_bend(mesh, first).fold != 0 ? 1 : 0);
    borders[side] |= marked.back();
  }
  const DisjointSets::Labels regions = label_pieces(mesh.twin, borders);
  std::vector<double> areas(regions.count);
  for (Index face = 0; face < regions.of.size(); ++face) areas[regions.of[face]] += mesh.area(face);

  std::vector<std::vector<StraightFold>> folds(flat.count());
  std::vector<bool> is_faceted(folds.size(), true);
  const ChainSides chain_sides(mesh, marked);
  for (const Chain& chain : chain_seams(mesh, marked, creases.on_border)) {
    const std::vector<Index> sides = chain_sides.of(chain);
    const BendLine line = creases.line_along(flat, sides);
    const bool crosses = creases.on_border[chain.front()] != 0 && creases.on_border[chain.back()] != 0;
    const bool is_straight = line.points.size() == 2 && line.points[0] != line.points[1];
    if (!crosses || !is_straight || !(line.even || rough) || line.angle == 0) is_faceted[line.piece] = false;
    folds[line.piece].push_back({line, {regions.of[sides[0] / 3], regions.of[mesh.twin[sides[0]] / 3]}});
  }
  std::vector<std::optional<Facets>> all(folds.size());
  for (Index piece = 0; piece < all.size(); ++piece) {
    if (is_faceted[piece]) all[piece] = facets_of(folds[piece], areas, least_angle);
  }
  return all;
}

}  // namespace

std::vector<std::optional<Facets>> find_facets(const FlatPieces& flat, const Seams& seams,
                                               double least_angle) {
  std::vector<std::optional<Facets>> all = search_facets(flat, seams, least_angle, false);
  if (std::ranges::all_of(all, [](const auto& facets) { return facets.has_value(); })) return all;
  // A fitted surface may pass the rough search by chance, but has no tight radius.
  std::vector<std::optional<Facets>> rough = search_facets(flat, seams, least_angle, true);
  for (std::size_t piece = 0; piece < all.size(); ++piece) {
    std::optional<Facets>& other = rough[piece];
    if (!all[piece] && other && has_radius(other->lines, least_angle)) all[piece] = std::move(other);
  }
  return all;
}

}  // namespace seamline
