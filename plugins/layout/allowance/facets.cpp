#include "layout/allowance/facets.h"

#include "common/chain_sides.h"
#include "layout/allowance/rulings.h"
#include "layout/sheets/material_folds.h"

namespace seamline {
namespace {

/// Less may be a file's rounding.
constexpr double gentlest_fold = 0.25 * pi / 180;
/// A line with less would be labelled as flat.
constexpr double gentlest_line = pi / 180;

/// A round piece has at least so many folds, and no facet that is so many times as wide as the median.
constexpr std::size_t folds_of_a_curve = 5;
constexpr double flat_contrast = 3;
/// Folds of this angle that go to and fro are corrugations.
constexpr double least_corrugation = 5 * pi / 180;
/// With finer facets, a fit finds better rulings.
constexpr double coarse_facet = 0.7 * ruling_turn;

// In millimetres.
/// Three or more crowded folds in a band up to this wide are one bend with a radius.
constexpr double widest_radius_band = 16;
/// How far the shape may change where one line stands for several gentle folds.
constexpr double most_stray = 0.3;

struct StraightFold {
  BendLine line;
  std::array<Index, 2> facets;

  double length() const { return norm(line.points[1] - line.points[0]); }
};

/// Folds that follow each other, with one facet between each two, and all running the same way.
using Row = std::vector<BendLine>;

/// Of the two pairs of ends, the nearer and the further.
std::pair<double, double> gaps_between(const BendLine& a, const BendLine& b) {
  return std::minmax({norm(a.points[0] - b.points[0]), norm(a.points[1] - b.points[1])});
}

/// Then the facet between them is a triangle, and their signs may differ by the choice of a diagonal.
bool do_touch(const BendLine& a, const BendLine& b) { return gaps_between(a, b).first < least_ruling_gap; }

bool bend_alike(const BendLine& a, const BendLine& b) { return a.angle * b.angle > 0 || do_touch(a, b); }

std::vector<Row> rows_of(std::span<const StraightFold> folds) {
  std::map<Index, std::vector<Index>> around;
  for (Index i = 0; i < folds.size(); ++i) {
    for (const Index facet : folds[i].facets) around[facet].push_back(i);
  }
  std::vector<bool> taken(folds.size());
  const auto extend = [&](Row& row, Index fold, Index facet) {
    for (; around[facet].size() == 2; facet = folds[fold].facets[folds[fold].facets[0] == facet ? 1 : 0]) {
      fold = around[facet][around[facet][0] == fold ? 1 : 0];
      if (taken[fold]) return;
      taken[fold] = true;
      const Vec2 way = row.back().points[1] - row.back().points[0];
      Line& points = row.emplace_back(folds[fold].line).points;
      if (dot(points[1] - points[0], way) < 0) std::swap(points[0], points[1]);
    }
  };
  std::vector<Row> rows;
  for (Index i = 0; i < folds.size(); ++i) {
    if (taken[i]) continue;
    taken[i] = true;
    Row& row = rows.emplace_back(Row{folds[i].line});
    extend(row, i, folds[i].facets[0]);
    std::reverse(row.begin(), row.end());
    extend(row, i, folds[i].facets[1]);
  }
  return rows;
}

double median_of(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

bool is_one_curve(std::span<const StraightFold> folds, std::span<const Row> rows,
                  std::span<const double> areas, double least_angle) {
  std::map<Index, double> longest;
  for (const StraightFold& fold : folds) {
    if (std::abs(fold.line.angle) >= least_angle) return false;
    for (const Index facet : fold.facets) longest[facet] = std::max(longest[facet], fold.length());
  }
  const auto corrugate = [](const BendLine& a, const BendLine& b) {
    return !bend_alike(a, b) && std::min(std::abs(a.angle), std::abs(b.angle)) >= least_corrugation;
  };
  for (const Row& row : rows) {
    if (std::ranges::adjacent_find(row, corrugate) != row.end()) return false;
  }
  std::vector<double> widths;
  for (const auto& [facet, length] : longest) widths.push_back(areas[facet] / length);
  return folds.size() >= folds_of_a_curve && std::ranges::max(widths) < flat_contrast * median_of(widths);
}

/// One line in their middle, with the sum of their angles.
BendLine merged(std::span<const BendLine> folds) {
  BendLine line{folds[0].piece, Line(2), 0, true};
  double weight = 0;
  for (const BendLine& fold : folds) {
    for (const int end : {0, 1}) line.points[end] += std::abs(fold.angle) * fold.points[end];
    weight += std::abs(fold.angle);
    line.angle += fold.angle;
  }
  for (Vec2& point : line.points) point = (1 / weight) * point;
  return line;
}

/// Null unless the first so many folds are those of a tight radius.
std::optional<BendLine> tight_bend(std::span<const BendLine> folds) {
  if (folds.size() < 3) return std::nullopt;
  const Vec2 way = folds[0].points[1] - folds[0].points[0];
  const auto across = [&](int end) {
    return std::abs(cross(way, folds.back().points[end] - folds[0].points[end])) / norm(way);
  };
  const auto [narrow, wide] = std::minmax({across(0), across(1)});
  if (wide > widest_radius_band) return std::nullopt;
  BendLine line = merged(folds);
  if (wide - narrow < least_ruling_gap) line.radius = wide / std::max(std::abs(line.angle), gentlest_line);
  return line;
}

/// How many of the folds, from the first on, are too close to their neighbours for lines of their own.
std::size_t count_crowded(std::span<const BendLine> folds) {
  const auto are_apart = [](const BendLine& a, const BendLine& b) {
    return !bend_alike(a, b) || gaps_between(a, b).second >= least_rulings_apart;
  };
  return std::min<std::size_t>(folds.size(),
                               std::ranges::adjacent_find(folds, are_apart) - folds.begin() + 1);
}

/// How many of the folds, from the first on, one line can stand for.
std::size_t count_alike(std::span<const BendLine> folds) {
  std::size_t count = 1;
  for (double angle = folds[0].angle; count < folds.size(); ++count) {
    angle += folds[count].angle;
    const double stray = gaps_between(folds[0], folds[count]).second * std::abs(angle) / 4;
    if (!bend_alike(folds[count - 1], folds[count]) || stray > most_stray) break;
  }
  return count;
}

void add_bends(std::span<const BendLine> row, std::vector<BendLine>& lines) {
  std::size_t wide_until = 0;  // The tail of a wide band is no tight radius.
  for (std::size_t at = 0, count = 0; at < row.size(); at += count) {
    std::optional<BendLine> line;
    if (at >= wide_until) {
      count = count_crowded(row.subspan(at));
      line = tight_bend(row.subspan(at, count));
      wide_until = at + count;
    }
    if (!line) {
      const std::size_t crowded = wide_until - at;
      count = count_alike(row.subspan(at, crowded > 1 ? crowded : row.size() - at));
      line = merged(row.subspan(at, count));
    }
    if (std::abs(line->angle) >= gentlest_line) lines.push_back(std::move(*line));
  }
}

/// Those that are far enough apart. Where two meet, as at the tip of a cone, the later one stops short.
void add_rulings(const Row& row, std::vector<BendLine>& lines) {
  const BendLine* last = nullptr;
  for (const BendLine& fold : row) {
    if (last != nullptr && gaps_between(*last, fold).second < least_rulings_apart) continue;
    Line& points = lines.emplace_back(fold).points;
    if (last != nullptr && do_touch(*last, fold)) {
      const int end = norm(points[0] - last->points[0]) < least_ruling_gap ? 0 : 1;
      points[end] += least_ruling_gap / gaps_between(*last, fold).second * (points[1 - end] - points[end]);
    }
    last = &fold;
  }
}

bool are_rulings(std::span<const StraightFold> folds) {
  std::vector<double> angles;
  for (const StraightFold& fold : folds)
    angles.push_back(fold.line.angle * (folds[0].line.angle > 0 ? 1 : -1));
  return std::ranges::min(angles) > 0 && median_of(angles) >= coarse_facet;
}

Facets facets_of(std::span<const StraightFold> folds, std::span<const double> areas, double least_angle) {
  if (folds.empty()) return {.is_round = true};  // It may be sampled too finely to show any.
  const std::vector<Row> rows = rows_of(folds);
  Facets facets{is_one_curve(folds, rows, areas, least_angle)};
  if (facets.is_round && !are_rulings(folds)) return facets;
  for (const Row& row : rows) facets.is_round ? add_rulings(row, facets.lines) : add_bends(row, facets.lines);
  return facets;
}

}  // namespace

std::vector<std::optional<Facets>> find_facets(const FlatPieces& flat, const Seams& seams,
                                               double least_angle) {
  const Mesh& mesh = flat.mesh;
  const Creases creases(mesh, seams, gentlest_fold);
  std::vector<std::uint8_t> marked;
  std::vector<std::uint8_t> borders = seams.apart;
  for (Index side = 0; side < borders.size(); ++side) {
    marked.push_back(
        creases.angles[side] != 0 && material_fold(mesh, std::min(side, mesh.twin[side])) != Role::mark ? 1
                                                                                                        : 0);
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
    if (!crosses || !line.even || line.points.size() != 2 || line.points[0] == line.points[1])
      is_faceted[line.piece] = false;
    folds[line.piece].push_back({line, {regions.of[sides[0] / 3], regions.of[mesh.twin[sides[0]] / 3]}});
  }
  std::vector<std::optional<Facets>> all(folds.size());
  for (Index piece = 0; piece < all.size(); ++piece) {
    if (is_faceted[piece]) all[piece] = facets_of(folds[piece], areas, least_angle);
  }
  return all;
}

}  // namespace seamline
