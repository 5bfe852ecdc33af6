#include "cut/limit/gores.h"

#include <seamline/geometry/solve/dense.hpp>
#include "cut/repair/level_split.h"
#include "cut/repair/mirror.h"

namespace seamline::cutting::limit {
namespace {

/// The share of the width that a gore aims at, since it changes a little as it is flattened.
constexpr double gore_share = 0.95;
/// Share of the area that may face the axis, as the inner side of a limb does.
constexpr double most_facing_inwards = 0.02;

/// A unit vector at right angles to the mirror, or 0.
Vec3 mirror_normal(std::span<const Motion> symmetry) {
  if (!is_mirror(symmetry)) return {};
  Vec3 longest{};
  for (int k = 0; k < 3; ++k) {
    const Vec3 moved = identity3[k] - symmetry[1].rows[k];
    if (norm(moved) > norm(longest)) longest = moved;
  }
  return unit_or_zero(longest);
}

}  // namespace

std::optional<Surface> cut_into_gores(Surface surface, double width, std::span<const Motion> symmetry) {
  const Mesh mesh = mesh_of(surface);
  const Vec3 centre = area_centroid(mesh);
  const Vec3 mirror = mirror_normal(symmetry);
  const auto without = [](const Vec3& v, const Vec3& way) { return v - dot(v, way) * way; };
  Matrix3 spread{};
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    const Vec3 offset = without(mesh.centre(face) - centre, mirror);
    add_outer(spread, mesh.area(face), offset, offset);
  }
  const Spectrum spectrum = spectrum_of(spread);
  const Vec3 axis = spectrum.vectors[0];
  const Vec3 first = mirror != Vec3{} ? mirror : spectrum.vectors[1];
  double radius = 0;
  Vec2 areas{};  // Facing outwards, and inwards.
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    const Vec3 outwards = without(mesh.centre(face) - centre, axis);
    radius = std::max(radius, norm(outwards));
    areas[dot(outwards, mesh.normal(face)) > 0 ? 0 : 1] += mesh.area(face);
  }
  if (std::min(areas[0], areas[1]) > most_facing_inwards * (areas[0] + areas[1]) || areas[0] == 0)
    return std::nullopt;

  const int planes = static_cast<int>(std::ceil(pi * radius / (gore_share * width)));
  for (int k = 0; k < planes; ++k) {
    const Vec2 turn = direction(pi * k / planes);
    const Vec3 normal = turn[0] * first + turn[1] * cross(axis, first);
    std::vector<double> heights;
    for (const Vec3& point : surface.positions()) heights.push_back(dot(point - centre, normal));
    const LevelSplit split = split_at_zero(mesh_of(surface), std::move(heights));
    surface = surface.remeshed(split.mesh);
    std::vector<std::uint8_t> seam = surface.seams();
    const auto twin = surface.get(arrays::twin);
    for (Index side = 0; side < seam.size(); ++side) {
      if (twin[side] != none && split.is_above[side / 3] != split.is_above[twin[side] / 3]) seam[side] = 1;
    }
    surface = surface.with(arrays::seam, std::move(seam));
  }
  return surface;
}

}  // namespace seamline::cutting::limit
