// Nests shapes by their true outlines on as few sheets as it can.
#pragma once

#include <functional>

#include "layout/nest/directions.h"
#include "layout/nest/rows.h"

namespace seamline {

struct NestShape {
  Loops loops;  ///< Holes run against the outline. At least one point, or std::invalid_argument is thrown.
  bool upright = false;
};

struct NestOptions {
  Vec2 room{1, 1};  ///< What may be used of each sheet. Above 0.
  double gap = 0;   ///< The least distance between shapes.
  Turns turns = Turns::any;
  std::uint64_t seed = 0;
  /// Gets the share that is done, on the calling thread. False ends the search for a better result. May
  /// throw.
  std::function<bool(double)> proceed = [](double) { return true; };
};

/// Turns and moves a shape into the room of a sheet, which starts at the origin.
struct NestPlacement {
  Index sheet = 0;
  Vec2 axis{1, 0};  ///< The direction in the shape that becomes x.
  Vec2 shift{};

  Vec2 operator()(const Vec2& point) const { return in_frame(point, axis) + shift; }
};

struct Nesting {
  std::vector<NestPlacement> placements;  ///< Per shape.
  /// Per sheet, in the order of their first shapes. A shape that fits in no allowed direction is alone in a
  /// room that is larger than the one asked for.
  std::vector<Vec2> rooms;
  double used = 0;  ///< The shapes' share of the rooms' area.
};

/// Shapes may pass the room by `fit_tolerance`, but only if that saves a sheet or a larger one.
Nesting nest(std::span<const NestShape> shapes, const NestOptions& options);

}  // namespace seamline
