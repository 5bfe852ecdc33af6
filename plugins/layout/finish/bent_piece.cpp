#include "layout/finish/bent_piece.h"

#include <seamline/geometry/mesh/overlap.hpp>

namespace seamline {
namespace {

std::vector<BoxTree<2>::Item> faces_with_area(const FlatPieces& flat, std::span<const Index> faces) {
  std::vector<BoxTree<2>::Item> items;
  for (const Index face : faces) {
    if (flat_orientation(flat.uv, face) > 0 && flat.mesh.area(face) > 0)
      items.push_back({bounds_of(flat.uv.subspan(3 * face, 3)), face});
  }
  return items;
}

double squared_gap(std::span<const Vec2> corners, const Vec2& point) {
  double least = infinity;
  for (int k = 0; k < 3; ++k) {
    const Vec2& next = corners[(k + 1) % 3];
    if (orient(corners[k], next, point) < 0)
      least = std::min(least, squared_distance(point, corners[k], next));
  }
  return least < infinity ? least : 0;
}

}  // namespace

BentPiece::BentPiece(const FlatPieces& flat, std::span<const Index> faces, std::vector<Segment> borders)
    : BentPiece(flat, std::move(borders), faces_with_area(flat, faces)) {}

BentPiece::BentPiece(const FlatPieces& flat, std::vector<Segment> borders,
                     const std::vector<BoxTree<2>::Item>& faces)
    : flat_(flat), faces_(faces), borders_(std::move(borders)) {
  Box<2> box;
  double area = 0;
  for (const auto& [bounds, face] : faces) {
    const Mesh& mesh = flat.mesh;
    const double longest =
        std::max({mesh.length(3 * face), mesh.length(3 * face + 1), mesh.length(3 * face + 2)});
    facet_ += mesh.area(face) * 2 * mesh.area(face) / longest;
    area += mesh.area(face);
    box.add(bounds);
  }
  if (area == 0) return;
  facet_ /= area;
  diameter_ = norm(box.size());
}

BentPiece::Point BentPiece::at(const Vec2& point) const {
  std::pair<double, Index> nearest{infinity, 0};
  faces_.nearest(point, [&](Index face) {
    const double squared = squared_gap(flat_.uv.subspan(3 * face, 3), point);
    nearest = std::min(nearest, {squared, face});
    return squared;
  });
  const Index face = nearest.second;
  Vec3 position{};
  for (Index corner = 3 * face; corner < 3 * face + 3; ++corner) {
    const double part = orient(flat_.uv[next_side(corner)], flat_.uv[previous_side(corner)], point);
    position += part / flat_orientation(flat_.uv, face) * flat_.mesh.corner(corner);
  }
  const Vec3 normal = flat_.mesh.normal(face);
  return {position, (1 / norm(normal)) * normal};
}

double BentPiece::room(const Vec2& from, const Vec2& way, double reach) const {
  return std::min(reach, borders_.cast(from, way, reach).distance);
}

}  // namespace seamline
