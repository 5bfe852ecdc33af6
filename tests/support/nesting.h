// Shapes to nest, and what nesting promises.
#pragma once

#include <string>

#include <seamline/geometry/base/random.hpp>
#include "layout/nest/nest.h"

namespace seamline {

using Shapes = std::vector<NestShape>;

inline std::vector<Vec2> rectangle(double width, double height, const Vec2& low = {}) {
  return {low, low + Vec2{width, 0}, low + Vec2{width, height}, low + Vec2{0, height}};
}

inline NestShape plate(double width, double height) { return {{rectangle(width, height)}}; }

inline NestShape turned(NestShape shape, double angle) {
  for (std::vector<Vec2>& loop : shape.loops) {
    for (Vec2& point : loop) point = in_frame(point, direction(angle)) + Vec2{-321, 77};
  }
  return shape;
}

/// A star with uneven rays, of which some are flattened to slivers and some have a hole.
inline NestShape ragged(Random& random, double radius) {
  const std::uint32_t count = 6 + random.below(20);
  const double flatness = random.below(5) == 0 ? 0.001 : 1;
  NestShape shape{Loops(1 + random.below(2)), random.below(5) == 0};
  for (std::uint32_t i = 0; i < count; ++i) {
    const Vec2 way = direction(2 * pi * i / count);
    const Vec2 ray = radius * (0.2 + 0.8 * random.share()) * Vec2{way[0], flatness * way[1]};
    shape.loops[0].push_back(ray);
    if (shape.loops.size() > 1) shape.loops[1].insert(shape.loops[1].begin(), 0.8 * ray);
  }
  return turned(shape, 7 * random.share());
}

inline std::vector<std::array<Vec2, 2>> sides_of(const NestShape& shape, const NestPlacement& placement) {
  std::vector<std::array<Vec2, 2>> sides;
  for (const std::vector<Vec2>& loop : shape.loops) {
    for (std::size_t i = 0; i < loop.size(); ++i)
      sides.push_back({placement(loop[i]), placement(loop[(i + 1) % loop.size()])});
  }
  return sides;
}

/// From the corners of one shape to the other. Negative if sides cross or the first lies in the second.
inline double clearance(std::span<const std::array<Vec2, 2>> first,
                        std::span<const std::array<Vec2, 2>> second) {
  double least = infinity;
  double around = 0;
  for (const auto& [c, d] : second) {
    around += turn(c - first[0][0], d - first[0][0]);
    for (const auto& [a, b] : first) {
      if (orient(a, b, c) * orient(a, b, d) < -1e-18 && orient(c, d, a) * orient(c, d, b) < -1e-18) return -1;
      least = std::min(least, squared_distance(a, c, d));
    }
  }
  return std::abs(around) > pi ? -1 : std::sqrt(least);
}

inline bool obeys(const Vec2& axis, Turns turns) {
  if (turns == Turns::never) return axis == Vec2{1, 0};
  if (turns == Turns::half) return axis[1] == 0;
  return turns == Turns::any || axis[0] * axis[1] == 0;
}

/// The first promise that is broken, or nothing.
inline std::string fault_of(const Shapes& shapes, const NestOptions& options, const Nesting& nesting) {
  Index sheets = 0;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const NestPlacement& own = nesting.placements[i];
    if (own.sheet > sheets) return "sheets out of order";
    sheets = std::max(sheets, own.sheet + 1);
    if (std::abs(orient(own({0, 0}), own({1, 0}), own({0, 1})) - 1) > 1e-9) return "mirrored or scaled";
    if (!obeys(own.axis, shapes[i].upright ? Turns::never : options.turns)) return "turned";
    const auto sides = sides_of(shapes[i], own);
    for (const auto& side : sides) {
      const Vec2 rest = nesting.rooms[own.sheet] - side[0];
      if (std::min({side[0][0], side[0][1], rest[0], rest[1]}) < -1e-6) return "outside the room";
    }
    for (std::size_t k = 0; k < shapes.size(); ++k) {
      if (k == i || nesting.placements[k].sheet != own.sheet) continue;
      if (nesting.rooms[own.sheet] != options.room) return "not alone on a larger sheet";
      if (clearance(sides, sides_of(shapes[k], nesting.placements[k])) < options.gap) return "too close";
    }
  }
  return sheets == nesting.rooms.size() ? "" : "an empty sheet";
}

}  // namespace seamline
