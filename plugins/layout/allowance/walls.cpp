#include "layout/allowance/walls.h"

#include <seamline/geometry/mesh/overlap.hpp>

namespace seamline {
namespace {

/// Millimetres within which a point lies on a wall.
constexpr double on_wall = 1e-5;

std::vector<BoxTree<2>::Item> items_of(const std::vector<Wall>& walls) {
  std::vector<BoxTree<2>::Item> items;
  for (Index i = 0; i < walls.size(); ++i)
    items.push_back({bounds_of(std::array{walls[i].from, walls[i].to}), i});
  return items;
}

Box<2> own_box(const Patch& patch) { return {-1.0 * patch.half, patch.half}; }

bool is_clear_of(const Patch& patch, const Patch& other) {
  Box<2> box;
  for (const Vec2& corner : other.corners()) box.add(in_frame(corner - patch.centre, patch.axis));
  return !boxes_meet(box, own_box(patch));
}

}  // namespace

std::array<Vec2, 4> Patch::corners() const {
  const Vec2 along = half[0] * axis;
  const Vec2 across = half[1] * quarter_turn(axis);
  return {centre - along - across, centre + along - across, centre + along + across, centre - along + across};
}

bool Patch::meets(const Patch& other) const {
  return !is_clear_of(*this, other) && !is_clear_of(other, *this);
}

double Wall::distance_to(const Wall& other) const {
  const auto parts = [](const Wall& a, const Wall& b) {
    return orient(a.from, a.to, b.from) * orient(a.from, a.to, b.to) < 0;
  };
  // Rounding can make two walls on one line seem to part each other.
  const bool boxes = boxes_meet(bounds_of(std::array{from, to}), bounds_of(std::array{other.from, other.to}));
  if (boxes && parts(*this, other) && parts(other, *this)) return 0;
  return std::sqrt(
      std::min({squared_distance(from, other.from, other.to), squared_distance(to, other.from, other.to),
                squared_distance(other.from, from, to), squared_distance(other.to, from, to)}));
}

double Wall::distance_along(const Vec2& start, const Vec2& way) const {
  const Vec2 a = in_frame(from - start, way);
  const Vec2 b = in_frame(to - start, way);
  if ((a[1] > 0) == (b[1] > 0)) return infinity;
  const double distance = a[0] + a[1] / (a[1] - b[1]) * (b[0] - a[0]);
  return distance > on_wall ? distance : infinity;
}

void add_walls(const Line& line, std::vector<Wall>& walls) {
  for (std::size_t i = 1; i < line.size(); ++i) walls.push_back({line[i - 1], line[i]});
}

Walls::Walls(std::vector<Wall> walls) : walls_(std::move(walls)), tree_(items_of(walls_)) {}

Walls::Hit Walls::nearest(const Vec2& point) const {
  Hit hit;
  tree_.nearest(point, [&](Index i) {
    const double squared = squared_distance(point, walls_[i].from, walls_[i].to);
    if (squared < hit.distance) hit = {squared, walls_[i].tag};
    return squared;
  });
  return {std::sqrt(hit.distance), hit.tag};
}

Walls::Hit Walls::cast(const Vec2& from, const Vec2& way, double reach) const {
  Hit hit;
  any_in(bounds_of(std::array{from, from + reach * way}), [&](const Wall& wall) {
    const double distance = wall.distance_along(from, way);
    if (distance < std::min(reach, hit.distance)) hit = {distance, wall.tag};
    return false;
  });
  return hit;
}

bool Walls::enclose(const Vec2& point) const {
  bool inside = false;
  const Box<2> ray{point, {infinity, point[1]}};
  tree_.any([&](const Box<2>& box) { return boxes_meet(box, ray); },
            [&](Index i) {
              const Wall& wall = walls_[i];
              const bool rises = wall.to[1] > point[1];
              if (rises != (wall.from[1] > point[1]) && rises == (orient(wall.from, wall.to, point) > 0))
                inside = !inside;
              return false;
            });
  return inside;
}

bool Walls::meet(const Patch& patch) const {
  const Box<2> bounds = bounds_of(patch.corners());
  return tree_.any([&](const Box<2>& box) { return boxes_meet(box, bounds); },
                   [&](Index i) {
                     return shares_within(own_box(patch), in_frame(walls_[i].from - patch.centre, patch.axis),
                                          in_frame(walls_[i].to - patch.centre, patch.axis))
                         .has_value();
                   });
}

}  // namespace seamline
