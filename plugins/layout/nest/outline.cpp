#include "layout/nest/outline.h"

#include <stdexcept>

#include <seamline/geometry/plane/polygon.hpp>
#include "layout/sheets/lines.h"

namespace seamline {

Arrangement settled(std::vector<NestPlacement> placements, std::span<const Outline> outlines,
                    const Goal& goal) {
  Box<2> box;
  for (std::size_t i = 0; i < outlines.size(); ++i) {
    for (const Vec2& point : outlines[i].hull) box.add(placements[i](point));
  }
  for (NestPlacement& placement : placements) placement.shift = placement.shift - box.low;
  const Vec2 extent = box.size();
  return {std::move(placements), extent, goal.width ? extent[1] : std::max(extent[0], extent[1])};
}

Loops simplified(const Loops& loops, double tolerance) {
  Loops result;
  for (const std::vector<Vec2>& loop : loops) {
    if (loop.empty()) continue;
    result.push_back(simplified(closed_line(loop), tolerance));
    result.back().pop_back();
  }
  return result;
}

std::vector<Vec2> hull_of(const NestShape& shape) {
  std::vector<Vec2> points;
  for (const std::vector<Vec2>& loop : shape.loops) points.insert(points.end(), loop.begin(), loop.end());
  if (points.empty()) throw std::invalid_argument("a shape to nest has no outline");
  return convex_hull(std::move(points));
}

double area_within(const Loops& loops) {
  double area = 0;
  for (const std::vector<Vec2>& loop : loops) area += signed_area(loop);
  return std::abs(area);
}

Loops placed(Loops loops, const NestPlacement& placement) {
  for (std::vector<Vec2>& loop : loops) std::transform(loop.begin(), loop.end(), loop.begin(), placement);
  return loops;
}

}  // namespace seamline
