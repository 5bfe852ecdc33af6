// What the steps of nesting share.
#pragma once

#include "layout/nest/nest.h"

namespace seamline {

/// A shape about its own middle, in units of about the sheet's side.
struct Outline {
  Loops loops;
  std::vector<Vec2> hull;
  double area = 0;
  std::vector<Vec2> axes;  ///< The directions to try.
  bool turns_freely = false;
};

/// A shape in one direction, with the corner of its box at the origin.
struct Pose {
  NestPlacement placement;
  Vec2 size{};
  Vec2 centre{};  ///< The centroid of its area.
  std::vector<Run> runs;
};

/// A roll has a width, and its size is its length. A square's size is its side.
struct Goal {
  std::optional<double> width;
  double gap = 0;
  double gap_share = 0;  ///< A further gap, as a share of the sheet's size.

  double gap_at(double size) const { return gap + gap_share * size; }
};

struct Arrangement {
  std::vector<NestPlacement> placements;  ///< Per outline.
  Vec2 extent{};
  double size = infinity;
};

/// Moves the whole so that its box starts at the origin, and measures it.
Arrangement settled(std::vector<NestPlacement> placements, std::span<const Outline> outlines,
                    const Goal& goal);

/// Some of the points, which leave none of the others further away than `tolerance`.
Loops simplified(const Loops& loops, double tolerance);

/// Throws std::invalid_argument if the shape has no point.
std::vector<Vec2> hull_of(const NestShape& shape);
double area_within(const Loops& loops);

Loops placed(Loops loops, const NestPlacement& placement);

}  // namespace seamline
