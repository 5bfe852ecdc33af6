#include "cut/repair/check.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/plane/calipers.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "common/exact_fit.h"
#include "common/prices.h"
#include "cut/repair/small_pieces.h"

namespace seamline::cutting {
namespace {

/// Keeps the limits through the rounding of placing and writing the pieces.
constexpr double safety = 1 - 1e-5;
/// Share of the mean face's area. A smaller face gives way at no cost, so it does not count as crushed.
constexpr double small_face = 0.05;
/// The mean strain of a piece that is as good as developable.
constexpr double no_strain = 1e-3;
/// The share of its square with which a lone piece gains nothing from being divided.
constexpr double compact_coverage = 0.7;

/// Each face's larger strain of those at true size and at the mean scale.
Strains at_either_scale(Strains strains) {
  for (Stretch& s : strains.stretch) (strains.scale > 1 ? s.larger : s.smaller) *= strains.scale;
  return strains;
}

/// Left or right, where an outline goes on along this side.
double turning_at(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Vec2> uv,
                  Index side) {
  Index before = previous_side(side);
  while (seam[before] == 0 && mesh.twin[before] != none) before = previous_side(mesh.twin[before]);
  return std::abs(turn(uv[side] - uv[before], uv[next_side(side)] - uv[side]));
}

}  // namespace

double share_of_room(std::span<const Vec2> hull, const Vec2& room) {
  if (hull.empty()) return 0;
  const Vec2 size = box_along(hull, best_fit_axis(hull, room)).size();
  return std::max(size[0] / room[0], size[1] / room[1]);
}

LayoutCheck::LayoutCheck(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Vec2> uv,
                         const RepairSettings& settings, std::span<const double> prices)
    : blame(mesh.triangles.size()) {
  DisjointSets::Labels labels = label_pieces(mesh.twin, seam);
  piece_of = std::move(labels.of);
  pieces.resize(labels.count);
  parallel_invoke([&] { strains = strains_of(mesh, uv); },
                  [&] {
                    if (!settings.allows_overlap) overlaps = find_overlaps(mesh.twin, seam, uv);
                  });
  const double area = std::accumulate(strains.areas.begin(), strains.areas.end(), 0.0);
  judge_strain(settings, area);
  judge_faces(mesh, seam, uv, settings, area);
  judge_pieces(mesh, seam, uv, settings, area);
  for (Index side = 0; side < seam.size() && !prices.empty(); ++side) {
    if (seam[side] != 0 && mesh.twin[side] < side)
      cost += (price_along(mesh, prices, side) - 1) * mesh.length(side) / std::sqrt(area);
  }
}

void LayoutCheck::judge_strain(const RepairSettings& settings, double area) {
  distortion = strains.distortion(area);
  if (settings.distortion < infinity) load = (distortion - 4) / (settings.distortion - 4) / safety;
  if (settings.strain == infinity) return;
  const Strains worse = settings.at_true_size ? at_either_scale(strains) : strains;
  strain = worse.quantile(1 - exempt_share);
  for (Index f = 0; f < blame.size(); ++f) {
    const double beyond = std::abs(worse.stretch[f].signed_strain()) / (safety * settings.strain) - 1;
    if (beyond <= 0) continue;
    blame[f] = strains.areas[f] / area;
    cost += settings.strain_price * blame[f] * std::min(beyond, 10.0);
  }
  // Above the limit, the percentile jumps to whatever the worst places have. Their area grows steadily.
  const double share = strain / settings.strain / safety;
  load =
      std::max(load, share <= 1 ? share * share : std::max(std::sqrt(excess() / exempt_share), 1 / safety));
}

void LayoutCheck::judge_faces(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Vec2> uv,
                              const RepairSettings& settings, double area) {
  std::vector<int> degrees(mesh.positions.size());  // How many seams and boundary edges meet at each vertex.
  for (Index side = 0; side < seam.size(); ++side)
    degrees[tail(mesh.triangles, side)] += mesh.twin[side] == none ? 2 : seam[side];
  for (const int degree : degrees) is_tip.push_back(degree == 1);
  const auto is_inner = [&](Index v) { return degrees[v] == 0; };
  for (Index f = 0; f < blame.size(); ++f) {
    if (strains.areas[f] == 0) continue;
    const bool is_flipped = flat_orientation(uv, f) <= 0;
    // No dart helps a face that has all its corners on the outline.
    const bool is_crushed = strains.stretch[f].smaller < settings.least_width &&
                            strains.areas[f] * static_cast<double>(blame.size()) > small_face * area &&
                            std::ranges::any_of(mesh.triangles[f], is_inner);
    if (!is_flipped && !is_crushed) continue;
    (is_flipped ? flipped : crushed).push_back(f);
    blame[f] = strains.areas[f] / area;
  }
}

void LayoutCheck::judge_pieces(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Vec2> uv,
                               const RepairSettings& settings, double area) {
  std::vector<double> strained(pieces.size());  // The mean strain, times the share of the area.
  for (Index f = 0; f < blame.size(); ++f) {
    pieces[piece_of[f]].share += strains.areas[f] / area;
    pieces[piece_of[f]].blame += blame[f];
    strained[piece_of[f]] += strains.areas[f] / area * std::abs(strains.stretch[f].signed_strain());
  }
  std::vector<std::vector<Vec2>> outlines(pieces.size());
  std::vector<std::vector<Vec2>> tabs(pieces.size());  // Their far corners.
  std::vector<bool> has_neighbour(pieces.size());
  std::vector<bool> has_seam(pieces.size());
  for (Index side = 0; side < seam.size(); ++side) {
    const Index p = piece_of[side / 3];
    const Index twin = mesh.twin[side];
    if (seam[side] == 0 && twin != none) continue;
    outlines[p].push_back(uv[side]);
    if (const Vec2 along = uv[next_side(side)] - uv[side];
        settings.tabs > 0 && twin != none && norm(along) > 0) {
      for (const Index end : {side, next_side(side)})
        tabs[p].push_back(uv[end] - (settings.tabs / norm(along)) * quarter_turn(along));
    }
    turns += turning_at(mesh, seam, uv, side) / (2 * pi);
    if (twin < side) length += mesh.length(side) / std::sqrt(area);
    if (twin != none) has_seam[p] = true;
    if (twin != none && piece_of[twin / 3] != p) has_neighbour[p] = true;
  }
  const auto tips = static_cast<double>(std::ranges::count(is_tip, true));
  cost += length + settings.tip_price * tips + settings.turn_price * turns;
  for (Index p = 0; p < pieces.size(); ++p) {
    PieceCheck& piece = pieces[p];
    const std::vector<Vec2> hull = convex_hull(std::move(outlines[p]));
    piece.is_small = is_small_piece(piece.share, has_neighbour[p], settings.smallest_piece);
    tabs[p].insert(tabs[p].end(), hull.begin(), hull.end());
    const double room_taken =
        settings.room ? share_of_room(convex_hull(std::move(tabs[p])), *settings.room) : 0;
    piece.is_oversize = room_taken > 1 + cutting_fit_tolerance;
    if (piece.is_oversize) oversize = std::max(oversize, room_taken);
    piece.stays_whole =
        settings.whole == Whole::flat
            ? !has_seam[p] || strained[p] < no_strain * piece.share
            : pieces.size() == 1 && compact_coverage * std::pow(share_of_room(hull, {1, 1}), 2) < area;
    small_pieces += piece.is_small ? 1 : 0;
    oversize_pieces += piece.is_oversize ? 1 : 0;
    cost += settings.price_of_piece(has_neighbour[p] ? piece.share : 1);
    if (!piece.stays_whole) cost += settings.price_of_hollows(piece.share, signed_area(hull) / area);
  }
}

}  // namespace seamline::cutting
