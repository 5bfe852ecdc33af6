// The lines on a piece, for finding room among them.
#pragma once

#include <seamline/geometry/mesh/box_tree.hpp>
#include "layout/sheets/lines.h"

namespace seamline {

/// A rectangle at any angle.
struct Patch {
  Vec2 centre{};
  Vec2 axis{1, 0};
  Vec2 half{};  ///< Along the axis and across it.

  /// Counter-clockwise.
  std::array<Vec2, 4> corners() const;
  bool meets(const Patch& other) const;
};

struct Wall {
  Vec2 from;
  Vec2 to;
  Index tag = none;

  double distance_to(const Wall& other) const;
  /// From `start` along the unit vector `way`. Infinite if that ray misses it, or starts on it.
  double distance_along(const Vec2& start, const Vec2& way) const;
};

void add_walls(const Line& line, std::vector<Wall>& walls);

class Walls {
 public:
  struct Hit {
    double distance = infinity;
    Index tag = none;
  };

  explicit Walls(std::vector<Wall> walls);

  Hit nearest(const Vec2& point) const;
  /// The first wall within `reach` along the unit vector `way`, other than those that `from` lies on.
  Hit cast(const Vec2& from, const Vec2& way, double reach) const;
  /// The walls must form closed loops.
  bool enclose(const Vec2& point) const;
  bool meet(const Patch& patch) const;

  /// Whether test(wall) holds for one whose own box meets `box`.
  template <class Test>
  bool any_in(const Box<2>& box, const Test& test) const {
    return tree_.any([&](const Box<2>& other) { return boxes_meet(box, other); },
                     [&](Index i) { return test(walls_[i]); });
  }

 private:
  std::vector<Wall> walls_;
  BoxTree<2> tree_;
};

}  // namespace seamline
