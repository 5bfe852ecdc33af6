// Rectangles that pieces lie in, at any angle.
#pragma once

#include <optional>
#include <span>

#include <seamline/geometry/plane/calipers.hpp>
#include <seamline/geometry/plane/flat_triangle.hpp>

namespace seamline {

struct Frame {
  Vec2 axis{1, 0};
  Vec2 centre{};  ///< In the frame of the axis.
  Vec2 half{};    ///< Half of its width and height.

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
  const Box<2> box = box_along(points, axis);
  return {axis, 0.5 * (box.low + box.high), 0.5 * box.size()};
}

/// A frame of the size `room` that holds a convex hull in its middle, if there is one.
inline std::optional<Frame> fit_into(const Vec2& room, std::span<const Vec2> hull) {
  Frame frame = frame_around(hull, best_fit_axis(hull, room));
  if (2 * frame.half[0] > room[0] || 2 * frame.half[1] > room[1]) return std::nullopt;
  frame.half = 0.5 * room;
  return frame;
}

}  // namespace seamline
