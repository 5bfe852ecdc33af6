#include "prepare/shape/tighten.h"

#include "common/min_cut.h"

namespace seamline::shape {
namespace {

/// Costs are whole multiples of the border's length over this, so that equal borders tie in any pose.
constexpr double cost_steps = 1e6;
/// The band leaves this share of each side's depth alone, or the border could shrink to nothing.
constexpr double core_share = 0.5;
/// In radii: what a border keeps clear of another, unless it joins it.
constexpr double clear_share = 0.4;

std::vector<Index> band_of(const Relief& relief, const Region& region, std::span<const Index> border,
                           double width) {
  ShortestPaths paths(relief.area.size());
  for (const Index side : border) {
    paths.add_source(side / 3);
    paths.add_source(relief.across(side));
  }
  std::array<double, 2> depth{};
  paths.spread([&](Index face) {
    depth[region.has[face] ? 1 : 0] = paths.distance(face);
    if (paths.distance(face) < width / (1 - core_share)) relief.step_from(face, paths);
  });
  std::vector<Index> band;
  for (const Index face : paths.reached()) {
    if (paths.distance(face) < std::min(width, (1 - core_share) * depth[region.has[face] ? 1 : 0]))
      band.push_back(face);
  }
  return band;
}

/// The faces within `clearance` of the borders that run through the band.
Region beside_borders(const Relief& relief, std::span<const Index> band, std::span<const Index> parts,
                      double clearance) {
  ShortestPaths paths(relief.area.size());
  for (const Index face : band) {
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      if (relief.across(side) != none && parts[relief.across(side)] != parts[face])
        paths.add_source(face, relief.gap[side] / 2);
    }
  }
  std::vector<Index> faces;
  paths.spread([&](Index face) {
    if (paths.distance(face) > clearance) return paths.stop();
    faces.push_back(face);
    relief.step_from(face, paths);
  });
  return {relief, std::move(faces)};
}

}  // namespace

Region tightened(const Relief& relief, const Region& region, double reach, std::span<const Index> parts) {
  const std::vector<Index> border = region.border(relief);
  double length = 0;
  for (const Index side : border) length += relief.length[side];
  if (!(length > 0)) return region;
  const std::vector<Index> band = band_of(relief, region, border, reach * length / (2 * pi));
  const Region crowded = parts.empty() ? Region(relief, {})
                                       : beside_borders(relief, band, parts, clear_share * length / (2 * pi));
  const auto is_dear = [&](Index side) {
    return crowded.has[side / 3] && crowded.has[relief.across(side)] &&
           parts[side / 3] == parts[relief.across(side)] && !is_crease(relief.mesh, side);
  };
  if (!parts.empty() && std::none_of(border.begin(), border.end(), is_dear)) return region;
  std::vector<Index> place(relief.area.size(), none);
  for (Index i = 0; i < band.size(); ++i) place[band[i]] = i;
  std::vector<double> costs(band.size());
  std::vector<Coupling> couplings;
  for (Index i = 0; i < band.size(); ++i) {
    for (Index side = 3 * band[i]; side < 3 * band[i] + 3; ++side) {
      const Index other = relief.across(side);
      if (other == none) continue;
      const double cost =
          1 + std::round(cost_steps * (is_dear(side) ? relief.length[side] : relief.cost(side)) / length);
      if (place[other] == none) costs[i] += region.has[other] ? -cost : cost;
      if (place[other] < i) couplings.push_back({i, place[other], cost});
    }
  }
  std::vector<Index> faces;
  std::copy_if(region.faces.begin(), region.faces.end(), std::back_inserter(faces),
               [&](Index face) { return place[face] == none; });
  for (const Index i : cheapest_set(costs, couplings)) faces.push_back(band[i]);
  return {relief, std::move(faces)};
}

Region solid(const Relief& relief, const Region& region) {
  if (region.faces.empty()) return region;
  const Region core(relief,
                    largest_piece(relief, region.faces, [&](Index face) { return region.has[face]; }));
  const std::vector<Index>& shell = relief.shell_faces[relief.shell[core.faces[0]]];
  const Region rest(relief, largest_piece(relief, shell, [&](Index face) { return !core.has[face]; }));
  return rest_of(relief, rest, shell);
}

}  // namespace seamline::shape
