#include "prepare/shape/necks.h"

#include "prepare/shape/sweep.h"
#include "prepare/shape/tighten.h"

namespace seamline::shape {
namespace {

/// A toe needs a sharper neck than a leg does, and so does the waist between two halves: 26 degrees for a
/// hundredth of the area, 10 for a tenth, and 36 for half. A long, slender part needs up to 3 less.
double price_for(double share, double prominence) {
  return (2.6 / std::sqrt(share) + 130 * share * share - std::clamp(prominence - 1, 0.0, 3.0)) * degree;
}

/// Half a ball has 0.67, and a coin that lies on a wall 0.1.
constexpr double least_prominence = 0.3;
/// A rough border is not worth tightening with less prominence, or so far below its price.
constexpr double least_rough_prominence = 0.1, rough_slack = 15 * degree;
/// In radii: how far a rough border may move in a round, and the image of a neck where the shape does not
/// quite mirror.
constexpr double rough_reach = 0.5, image_reach = 0.2;
constexpr int most_rounds = 3;
/// A border has come to rest if the area or the length changes by a smaller share.
constexpr double resting_area = 0.02, same_length = 1e-3;
/// With a greater change of the area, it has become another neck.
constexpr double same_area = 0.2;

Region smaller_side(const Relief& relief, Region region) {
  if (region.faces.empty()) return region;
  const Index shell = relief.shell[region.faces[0]];
  if (2 * region.area <= relief.shell_area[shell]) return region;
  return rest_of(relief, region, relief.shell_faces[shell]);
}

Neck neck_of(const Relief& relief, Region region, double least = least_prominence) {
  Neck neck{smaller_side(relief, std::move(region))};
  const double share = neck.region.area / relief.total_area;
  if (share < least_part_share) return neck;
  neck.loops = loops_of(relief, neck.region);
  for (const Loop& loop : neck.loops) neck.length += length_of(relief, loop);
  const double prominence = neck.length > 0 ? prominence_of(relief, neck.region, neck.loops) : 0;
  if (prominence >= least) neck.price = price_for(share, prominence);
  return neck;
}

Neck neck_near(const Relief& relief, Region region) {
  Neck rough = neck_of(relief, std::move(region), least_rough_prominence);
  if (rough.margin(relief, relief.shell) < -rough_slack) return {};
  for (int round = 0; round < most_rounds; ++round) {
    const double before = rough.region.area;
    rough.region = tightened(relief, rough.region, rough_reach);
    if (std::abs(rough.region.area - before) < resting_area * before) break;
  }
  return neck_of(relief, solid(relief, rough.region));
}

}  // namespace

std::vector<Neck> find_necks(const Relief& relief) {
  std::vector<Neck> necks;
  const double least_area = least_part_share * relief.total_area;
  for (Index shell = 0; shell < relief.shell_area.size(); ++shell) {
    if (relief.shell_area[shell] <= 2 * least_area || relief.shell_faces[shell].size() < 2) continue;
    const Sweeps sweeps(relief, shell, least_area);
    std::vector<Neck> found(sweeps.size());
    parallel_for(found.size(), [&](std::size_t i) {
      Neck neck = neck_near(relief, sweeps.region(i));
      if (neck.margin(relief, relief.shell) > 0) found[i] = std::move(neck);
    });
    for (Neck& neck : found) {
      if (neck.price < infinity) necks.push_back(std::move(neck));
    }
  }
  return necks;
}

Neck fitted_in(const Relief& relief, const Neck& neck, std::span<const Index> parts) {
  Neck moved = neck_of(relief, solid(relief, tightened(relief, neck.region, rough_reach, parts)));
  if (moved.price == infinity ||
      std::abs(moved.region.area - neck.region.area) > same_area * neck.region.area)
    return neck;
  return moved;
}

NeckMirror::NeckMirror(const Relief& relief, const Plane& mirror)
    : relief_(relief), images_(relief.area.size()) {
  const SurfaceFit fit(relief.mesh);
  parallel_each(images_.size(), [&](std::size_t face) {
    const Sample sample{relief.centre[face], unit_or_zero(relief.mesh.normal(face))};
    images_[face] = fit.partner(mirror, sample, match_reach * fit.size()).foot.face;
  });
  ShortestPaths paths(images_.size());
  for (Index face = 0; face < images_.size(); ++face) {
    if (images_[face] != none) continue;
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      const Index other = relief.across(side);
      if (other != none && images_[other] != none) paths.add_source(other);
    }
  }
  paths.spread([&](Index face) {
    if (images_[face] != none && paths.distance(face) > 0) return;
    if (images_[face] == none) images_[face] = images_[paths.previous(face)];
    relief.step_from(face, paths);
  });
}

std::vector<Neck> NeckMirror::operator()(const Neck& neck, std::span<const Index> parts) const {
  const Region own = fitted_in(relief_, neck, parts).region;
  const auto is_image = [&](std::size_t face) { return images_[face] != none && own.has[images_[face]]; };
  const auto where = [&](const auto& test) {
    return solid(relief_, {relief_, parallel_select<Index>(images_.size(), test)});
  };
  // On faces that do not mirror, an image has a ragged border.
  const auto neat = [&](const Region& region) {
    return fitted_in(relief_, neck_of(relief_, solid(relief_, tightened(relief_, region, image_reach))),
                     parts);
  };
  double shared = 0;
  for (const Index face : own.faces) shared += is_image(face) ? relief_.area[face] : 0;
  if (shared > own.area / 2)
    return {neat(where([&](std::size_t face) { return own.has[face] || is_image(face); }))};
  Neck first = neck_of(relief_, where([&](std::size_t face) { return own.has[face] && !is_image(face); }));
  Neck second = neck_of(relief_, where([&](std::size_t face) { return !own.has[face] && is_image(face); }));
  if (std::abs(second.length - first.length) > same_length * first.length) second = neat(second.region);
  return {std::move(first), std::move(second)};
}

}  // namespace seamline::shape
