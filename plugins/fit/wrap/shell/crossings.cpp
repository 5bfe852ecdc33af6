#include "fit/wrap/shell/crossings.h"

#include <seamline/geometry/mesh/box_tree.hpp>

namespace seamline::wrapping {
namespace {

/// Share of its length that an edge must reach to both sides of a face. Less is rounding, or a touch.
constexpr double least_piercing = 1e-3;

bool pierces(const Vec3& from, const Vec3& to, const Mesh& mesh, Index face) {
  const Vec3 normal = mesh.normal(face);
  const double first = dot(from - mesh.corner(3 * face), normal);
  const double second = dot(to - mesh.corner(3 * face), normal);
  if (first * second >= 0 ||
      std::min(std::abs(first), std::abs(second)) < least_piercing * norm(normal) * norm(to - from))
    return false;
  const Vec3 point = from + (first / (first - second)) * (to - from);
  for (Index side = 3 * face; side < 3 * face + 3; ++side) {
    if (dot(cross(mesh.corner(next_side(side)) - mesh.corner(side), point - mesh.corner(side)), normal) <= 0)
      return false;
  }
  return true;
}

}  // namespace

std::vector<Index> find_crossings(const Mesh& mesh) {
  std::vector<BoxTree<3>::Item> items(mesh.triangles.size());
  for (Index face = 0; face < items.size(); ++face) {
    items[face].id = face;
    for (const Index v : mesh.triangles[face]) items[face].box.add(mesh.positions[v]);
  }
  const BoxTree<3> tree(items);
  return parallel_select<Index>(items.size(), [&](Index face) {
    const Box<3>& own = items[face].box;
    const auto reaches = [&](const Box<3>& box) {
      for (int k = 0; k < 3; ++k) {
        if (box.low[k] > own.high[k] || own.low[k] > box.high[k]) return false;
      }
      return true;
    };
    return tree.any(reaches, [&](Index other) {
      const Triangle& t = mesh.triangles[other];
      const auto is_apart = [&](Index v) { return std::ranges::count(mesh.triangles[face], v) == 0; };
      for (int k = 0, before = 2; k < 3; before = k++) {
        if (is_apart(t[before]) && is_apart(t[k]) &&
            pierces(mesh.positions[t[before]], mesh.positions[t[k]], mesh, face))
          return true;
      }
      return false;
    });
  });
}

}  // namespace seamline::wrapping
