#include "prepare/shape/relief.h"

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/ties.hpp>

namespace seamline::shape {
namespace {

// Over the root of a shell's area: how far normals are averaged, which hides a scan's noise and fur, and the
// width over which a rounded valley's bend is added up.
constexpr double blur = 0.008, valley_width = 0.03;
/// The price falls from 1 towards its least, and is halfway in a valley that bends by this much, in radians.
/// With a lower least price, a border would make long detours to borrow its neighbour's valley.
constexpr double halving_bend = 0.35, least_price = 0.25;
/// A crease adds this share of its own bend, so that it is cheaper than the blur beside it.
constexpr double crease_bonus = 0.5;
constexpr int most_blur_rounds = 40;

/// Rounds of diffusion, in which faces that are large beside the blur keep their own.
std::vector<Vec3> blurred_normals(const Relief& relief) {
  const std::size_t count = relief.area.size();
  std::vector<Vec3> normals(count), next(count);
  for (Index face = 0; face < count; ++face) normals[face] = unit_or_zero(relief.mesh.normal(face));
  const int rounds =
      std::clamp(static_cast<int>(4 * blur * blur * static_cast<double>(count)), 2, most_blur_rounds);
  for (int round = 0; round < rounds; ++round) {
    parallel_each(count, [&](std::size_t face) {
      const double time = blur * blur * relief.shell_area[relief.shell[face]] / rounds;
      next[face] = relief.area[face] * normals[face];
      for (Index side = 3 * face; side < 3 * face + 3; ++side) {
        if (const Index other = relief.across(side); other != none)
          next[face] += time * relief.length[side] / relief.gap[side] * normals[other];
      }
      next[face] = unit_or_zero(next[face]);
    });
    std::swap(normals, next);
  }
  return normals;
}

}  // namespace

Relief::Relief(const Mesh& of) : mesh(of) {
  DisjointSets::Labels shells = label_pieces(mesh.twin, {});
  shell = std::move(shells.of);
  shell_faces.resize(shells.count);
  shell_area.resize(shells.count);
  for (Index face = 0; face < shell.size(); ++face) {
    area.push_back(mesh.area(face));
    centre.push_back(mesh.centre(face));
    shell_faces[shell[face]].push_back(face);
    shell_area[shell[face]] += area[face];
    total_area += area[face];
  }
  length.resize(mesh.twin.size());
  gap.resize(mesh.twin.size(), 1);
  price.resize(mesh.twin.size(), 1);
  parallel_each(length.size(), [&](std::size_t side) {
    length[side] = mesh.length(side);
    if (across(side) == none) return;
    const Vec3 middle = 0.5 * (mesh.corner(side) + mesh.corner(next_side(side)));
    gap[side] = norm(centre[side / 3] - middle) + norm(centre[across(side)] - middle) +
                tie * tie * std::sqrt(total_area);
  });
  const std::vector<Vec3> normals = blurred_normals(*this);
  parallel_each(length.size(), [&](std::size_t side) {
    const Index face = side / 3, other = across(side);
    if (other == none || area[face] == 0 || area[other] == 0) return;
    const Vec3 edge = mesh.corner(next_side(side)) - mesh.corner(side);
    const Vec3 way = unit_or_zero(centre[other] - centre[face]);
    const double width = valley_width * std::sqrt(shell_area[shell[face]]);
    const double rounded = dot(normals[face] - normals[other], way) * width / gap[side];
    const double sharp = -bend_between(mesh.normal(face), mesh.normal(other), edge);
    const double bend =
        std::max({0.0, std::min(rounded, pi / 2), sharp}) + crease_bonus * std::max(0.0, sharp);
    price[side] = least_price + (1 - least_price) / (1 + std::pow(bend / halving_bend, 1.5));
  });
}

Region::Region(const Relief& relief, std::vector<Index> members)
    : faces(std::move(members)), has(relief.area.size()), area(area_of(relief, faces)) {
  for (const Index face : faces) has[face] = true;
}

std::vector<Index> Region::border(const Relief& relief) const {
  std::vector<Index> sides;
  for (const Index face : faces) {
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      if (const Index other = relief.across(side); other != none && !has[other]) sides.push_back(side);
    }
  }
  return sides;
}

double shared_area(const Relief& relief, const Region& region, const Region& other) {
  double sum = 0;
  for (const Index face : region.faces) sum += other.has[face] ? relief.area[face] : 0;
  return sum;
}

Region rest_of(const Relief& relief, const Region& region, std::vector<Index> faces) {
  std::erase_if(faces, [&](Index face) { return region.has[face]; });
  return {relief, std::move(faces)};
}

double area_of(const Relief& relief, std::span<const Index> faces) {
  double sum = 0;
  for (const Index face : faces) sum += relief.area[face];
  return sum;
}

}  // namespace seamline::shape
