// The lines on a piece, for finding room among them.
#pragma once

#include "geometry/box_tree.h"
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

 private:
  std::vector<Wall> walls_;
  BoxTree<2> tree_;
};

}  // namespace seamline
