#include "cut/repair/editor.h"

#include <seamline/geometry/mesh/angles.hpp>
#include <seamline/geometry/mesh/distance.hpp>
#include "cut/repair/mirror.h"

namespace seamline::cutting {
namespace {

/// After so many rounds, cuts to disks get no more images.
constexpr int most_orbits = 40;
/// How far a part of a chain may be from straight and still be pulled taut as one, over the root of the area.
constexpr double furthest_stray = 0.06;
/// The angle defect of a corner that a smooth cut does not slide off.
constexpr double corner_defect = 0.7;

/// Parts of the chains that are nearly straight in space, as Douglas and Peucker find them, and end at
/// corners.
std::vector<Chain> straight_parts(const Mesh& mesh, std::vector<Chain> chains, double stray) {
  const std::vector<double> defects = angle_defects(mesh);
  std::vector<Chain> parts;
  while (!chains.empty()) {
    const Chain chain = std::move(chains.back());
    chains.pop_back();
    std::pair<double, std::ptrdiff_t> worst{stray * stray, 0};
    for (std::size_t i = 1; i + 1 < chain.size(); ++i) {
      const double off = squared_distance(mesh.positions[chain[i]], mesh.positions[chain.front()],
                                          mesh.positions[chain.back()]);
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

Surface Editor::with_cuts(const Surface& surface, std::span<const Index> sides, Images images) const {
  if (!is_symmetric()) images = Images::never;
  if (images == Images::of_half && !is_mirror(symmetry_)) images = Images::of_each;
  std::vector<std::uint8_t> seam = surface.seams();
  for (const Index side : images == Images::of_half ? on_one_side(mesh_of(surface), sides)
                                                    : std::vector(sides.begin(), sides.end()))
    seam[side] = 1;
  Surface cut = surface.with(arrays::seam, std::move(seam));
  if (images != Images::never) cut = with_images_of(surface, added_chains(surface, cut, {}), images);
  if (along_ != Along::smooth) return cut;
  return straightened(
      cut, straight_parts(mesh_of(surface), added_chains(surface, cut, {}), furthest_stray * unit_));
}

/// The side with more of them. Those in the mirror belong to both.
std::vector<Index> Editor::on_one_side(const Mesh& mesh, std::span<const Index> sides) const {
  const Motion& mirror = symmetry_[1];
  Vec3 normal{};
  for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}) {
    const Vec3 moved = mirror.centre + unit_ * axis - mirror(mirror.centre + unit_ * axis);
    if (norm(moved) > unit_) normal = (1 / norm(moved)) * moved;
  }
  const auto height = [&](Index side) {
    return dot(0.5 * (mesh.corner(side) + mesh.corner(next_side(side))) - mirror.centre, normal);
  };
  double balance = 0;
  for (const Index side : sides) balance += std::copysign(mesh.length(side), height(side));
  std::vector<Index> kept;
  for (const Index side : sides) {
    if (std::copysign(1.0, balance) * height(side) > -mesh.length(side) / 4) kept.push_back(side);
  }
  return kept;
}

Surface Editor::with_images_of(const Surface& surface, std::vector<Chain> chains, Images images) const {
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
  Surface cut = surface;
  for (const Chain& chain : chains) {
    if (images == Images::of_each && touched[piece_of(chain)]) continue;
    const std::vector<Chain> added = with_images(cut, chain, symmetry_);
    for (const Chain& image : added) touched[piece_of(image)] = true;
    cut = with_chains(cut, added, 1);
  }
  return cut;
}

Surface Editor::as_disks(Surface surface) const {
  for (int round = 0;; ++round) {
    const std::vector<Index> sides = cuts_to_disks(seamed(surface));
    if (sides.empty()) return surface;
    surface = with_cuts(surface, sides, round < most_orbits ? Images::of_each : Images::never);
  }
}

}  // namespace seamline::cutting
