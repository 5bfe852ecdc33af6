#include "cut/repair/check.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/plane/calipers.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "cut/repair/small_pieces.h"

namespace seamline::cutting {
namespace {

/// Keeps the limits through the rounding of placing and writing the pieces.
constexpr double safety = 1 - 1e-5;
/// The area that is exempt from the strain limit is not free: if all of it has twice the limit, that costs as
/// much as a cut of a hundredth of this length.
constexpr double overstrain_price = 100;

/// The mean strain of a piece that is as good as developable.
constexpr double no_strain = 1e-3;
/// The share of its square with which a lone piece gains nothing from being divided.
constexpr double fine_coverage = 0.7;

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

std::vector<bool> tips_of(const Mesh& mesh, std::span<const std::uint8_t> seam) {
  std::vector<int> degrees(mesh.positions.size());
  for (Index side = 0; side < seam.size(); ++side)
    degrees[tail(mesh.triangles, side)] += mesh.twin[side] == none ? 2 : seam[side];
  std::vector<bool> tips;
  for (const int degree : degrees) tips.push_back(degree == 1);
  return tips;
}

LayoutCheck::LayoutCheck(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Vec2> uv,
                         const Limits& limits)
    : pieces(label_pieces(mesh.twin, seam)), blame(mesh.triangles.size()) {
  parallel_invoke([&] { strains = strains_of(mesh, uv); },
                  [&] { overlaps = find_overlaps(mesh.twin, seam, uv); });
  is_small = find_small_pieces(mesh, pieces, limits.smallest_piece);
  const double area = std::accumulate(strains.areas.begin(), strains.areas.end(), 0.0);
  judge_strain(uv, limits, area);
  judge_shapes(mesh, seam, uv, limits, area);
}

void LayoutCheck::judge_strain(std::span<const Vec2> uv, const Limits& limits, double area) {
  distortion = strains.distortion(area);
  load = (distortion - 4) / (limits.distortion - 4) / safety;
  if (limits.strain < infinity) {
    const Strains worse = at_either_scale(strains);
    strain = worse.quantile(1 - exempt_share);

    for (Index f = 0; f < blame.size(); ++f) {
      const double beyond = std::abs(worse.stretch[f].signed_strain()) / (safety * limits.strain) - 1;
      if (beyond <= 0) continue;
      blame[f] = strains.areas[f] / area;
      cost += overstrain_price * blame[f] * std::min(beyond, 10.0);
    }
    // Above the limit, the percentile jumps to whatever the worst places have. Their area grows steadily.
    const double share = strain / limits.strain / safety;
    load =
        std::max(load, share <= 1 ? share * share : std::max(std::sqrt(excess() / exempt_share), 1 / safety));
  }
  for (Index f = 0; f < blame.size(); ++f) {
    if (strains.areas[f] == 0 || flat_orientation(uv, f) > 0) continue;
    ++flipped;
    blame[f] = strains.areas[f] / area;
  }
}

void LayoutCheck::judge_shapes(const Mesh& mesh, std::span<const std::uint8_t> seam, std::span<const Vec2> uv,
                               const Limits& limits, double area) {
  std::vector<std::vector<Vec2>> outlines(pieces.count);
  std::vector<double> shares(pieces.count);
  std::vector<bool> has_neighbour(pieces.count);
  std::vector<bool> has_seam(pieces.count);
  std::vector<double> strained(pieces.count);
  for (Index side = 0; side < seam.size(); ++side) {
    const Index piece = pieces.of[side / 3];
    const Index twin = mesh.twin[side];
    shares[piece] += strains.areas[side / 3] / (3 * area);
    strained[piece] +=
        strains.areas[side / 3] / (3 * area) * std::abs(strains.stretch[side / 3].signed_strain());
    if (seam[side] == 0 && twin != none) continue;
    if (twin != none) has_seam[piece] = true;
    outlines[piece].push_back(uv[side]);
    if (limits.is_for_sewing) turns += turning_at(mesh, seam, uv, side) / (2 * pi);
    if (twin < side) length += mesh.length(side) / std::sqrt(area);
    if (twin != none && pieces.of[twin / 3] != piece) has_neighbour[piece] = true;
  }
  const double tips =
      limits.is_for_sewing ? turns : static_cast<double>(std::ranges::count(tips_of(mesh, seam), true));
  cost += length + limits.tip_price * tips;
  for (Index p = 0; p < pieces.count; ++p) {
    const std::vector<Vec2> hull = convex_hull(std::move(outlines[p]));
    if (limits.room && share_of_room(hull, *limits.room) > safety) oversize.push_back(p);
    if (limits.is_for_sewing) {
      is_fine.push_back(!has_seam[p] || strained[p] < no_strain * shares[p]);
    } else {
      is_fine.push_back(pieces.count == 1 && fine_coverage * std::pow(share_of_room(hull, {1, 1}), 2) < area);
    }
    cost += limits.price_of_piece(has_neighbour[p] ? shares[p] : 1) +
            (is_fine[p] ? 0 : limits.price_of_hollows(shares[p], signed_area(hull) / area));
  }
}

}  // namespace seamline::cutting
