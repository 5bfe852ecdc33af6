#include "cut/limit/editor.h"

#include <map>

#include "cut/limit/tune.h"
#include "geometry/distance.h"

namespace seamline {
namespace {

/// After so many rounds, cuts to disks get no more images.
constexpr int most_orbits = 40;
/// Of the root of the area: how far a part of a chain may be from straight, and still be pulled taut as one.
const double furthest_stray = tune("STRAY", 0.06);
/// The angle defect of a corner that a smooth cut does not slide off.
const double corner_defect = tune("CORNER", 0.7);

std::vector<double> defects_of(const Mesh& mesh) {
  std::vector<double> defects(mesh.positions.size(), 2 * pi);
  for (Index c = 0; c < mesh.twin.size(); ++c)
    defects[tail(mesh.triangles, c)] -= angle_between(mesh.corner(next_side(c)) - mesh.corner(c), mesh.corner(previous_side(c)) - mesh.corner(c));
  return defects;
}

/// Parts of the chains that are nearly straight in space, as Douglas and Peucker find them, and end at corners.
std::vector<Chain> straight_parts(const Mesh& mesh, std::vector<Chain> chains, double stray) {
  const std::vector<double> defects = defects_of(mesh);
  std::vector<Chain> parts;
  while (!chains.empty()) {
    const Chain chain = std::move(chains.back());
    chains.pop_back();
    std::pair<double, std::ptrdiff_t> worst{stray * stray, 0};
    for (std::size_t i = 1; i + 1 < chain.size(); ++i) {
      const double off = squared_distance(mesh.positions[chain[i]], mesh.positions[chain.front()], mesh.positions[chain.back()]);
      worst = std::max(worst, {std::abs(defects[chain[i]]) > corner_defect ? infinity : off, i});
    }
    if (worst.second == 0) {
      parts.push_back(chain);
    } else {
      chains.emplace_back(chain.begin(), chain.begin() + worst.second + 1);
      chains.emplace_back(chain.begin() + worst.second, chain.end());
    }
  }
  return parts;
}

}  // namespace

Editor::Editor(const Surface& surface, Along along, std::vector<Motion> symmetry)
    : along_(along), symmetry_(std::move(symmetry)), unit_(std::sqrt(surface_area(mesh_of(surface)))) {
  const auto polygon = surface.get(arrays::source_face);
  const auto twin = surface.get(arrays::twin);
  for (Index side = 0; along == Along::polygons && side < 3 * polygon.size(); ++side)
    locked_.push_back(twin[side] != none && polygon[side / 3] == polygon[twin[side] / 3] ? 1 : 0);
  if (std::count(locked_.begin(), locked_.end(), 1) == 0) locked_.clear();
}

Surface Editor::with_cuts(const Surface& surface, std::span<const Index> sides, bool images) const {
  const bool symmetric = images && is_symmetric();
  std::vector<std::uint8_t> seam = surface.seams();
  for (const Index side : sides) seam[side] = 1;
  Surface cut = surface.with(arrays::seam, std::move(seam));
  if (!symmetric && along_ != Along::smooth) return cut;
  std::vector<Chain> chains = added_chains(surface, cut, {});
  if (symmetric) {
    cut = with_chains(surface, symmetric_chains(surface, std::move(chains)), 1);
    chains = added_chains(surface, cut, {});
  }
  if (along_ != Along::smooth) return cut;
  return straightened(cut, straight_parts(mesh_of(surface), std::move(chains), furthest_stray * unit_));
}

std::vector<Chain> Editor::symmetric_chains(const Surface& surface, std::vector<Chain> chains) const {
  const Mesh mesh = mesh_of(surface);
  const DisjointSets::Labels pieces = label_pieces(mesh.twin, surface.get(arrays::seam));
  const auto piece_of = [&](const Chain& chain) {
    Index side = 0;
    while (tail(mesh.triangles, side) != chain[0] || head(mesh.triangles, side) != chain[1]) ++side;
    return pieces.of[side / 3];
  };
  std::stable_sort(chains.begin(), chains.end(), [&](const Chain& a, const Chain& b) {
    return length_of(a, mesh.positions) < length_of(b, mesh.positions);
  });
  std::vector<bool> touched(pieces.count);
  std::vector<Chain> all;
  for (const Chain& chain : chains) {
    if (touched[piece_of(chain)]) continue;
    for (const Chain& image : with_images(with_chains(surface, all, 1), chain, symmetry_)) {
      touched[piece_of(image)] = true;
      all.push_back(image);
    }
  }
  return all;
}

Surface Editor::as_disks(Surface surface) const {
  for (int round = 0;; ++round) {
    const std::vector<Index> sides = cuts_to_disks(seamed(surface));
    if (sides.empty()) return surface;
    surface = with_cuts(surface, sides, round < most_orbits);
  }
}

}  // namespace seamline
