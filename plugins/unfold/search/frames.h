// Rectangles that pieces lie in, at any angle.
#pragma once

#include <optional>
#include <span>

#include "geometry/flat_triangle.h"

namespace seamline {

struct Frame {
  Vec2 axis{1, 0};
  Vec2 centre{};  ///< In the frame of the axis.
  Vec2 half{};    ///< Of its sides.

  /// How far a triangle sticks out, along both sides together.
  double excess(const FlatTriangle& corners) const {
    Vec2 furthest = half;
    for (const Vec2& corner : corners) {
      const Vec2 own = in_frame(corner, axis) - centre;
      furthest = {std::max(furthest[0], std::abs(own[0])), std::max(furthest[1], std::abs(own[1]))};
    }
    return (furthest[0] - half[0]) + (furthest[1] - half[1]);
  }
};

inline Frame frame_around(std::span<const Vec2> points, const Vec2& axis) {
  Box<2> box;
  for (const Vec2& point : points) box.add(in_frame(point, axis));
  return {axis, 0.5 * (box.low + box.high), 0.5 * box.size()};
}

/// Of the frames around `points` at even steps of angle from `axis`, the one with the least cost(half).
template <class Cost>
Frame best_frame(std::span<const Vec2> points, Vec2 axis, const Cost& cost) {
  constexpr int steps = 60;
  const Vec2 step = direction(pi / steps);
  Frame best = frame_around(points, axis);
  for (int i = 1; i < steps; ++i) {
    axis = in_frame(axis, step);
    const Frame next = frame_around(points, (1 / norm(axis)) * axis);
    if (cost(next.half) < cost(best.half) * (1 - 1e-9)) best = next;
  }
  return best;
}

/// A frame of the size `room` that holds `points` in its middle, if there is one.
inline std::optional<Frame> fit_into(const Vec2& room, std::span<const Vec2> points, const Vec2& axis) {
  const auto tightness = [&](const Vec2& half) { return 2 * std::max(half[0] / room[0], half[1] / room[1]); };
  const Frame frame = best_frame(points, axis, tightness);
  if (tightness(frame.half) > 1) return std::nullopt;
  return Frame{frame.axis, frame.centre, 0.5 * room};
}

}  // namespace seamline
