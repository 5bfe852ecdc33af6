// Shrinks a sheet while its outlines slide and turn against each other.
#pragma once

#include <seamline/geometry/mesh/box_tree.hpp>
#include "layout/nest/outline.h"

namespace seamline {

class Squeezer {
 public:
  /// The outlines are simplified within `tolerance`, which is above 0, and stay that much further apart. They
  /// must outlive this.
  Squeezer(std::span<const Outline> outlines, const Goal& goal, double tolerance);

  /// About what one move costs, in the steps of Space::leftmost().
  std::size_t steps_per_move() const { return steps_per_move_; }

  /// A smaller arrangement that keeps the gap, or else `start`.
  Arrangement squeezed(const Arrangement& start, int moves) const;

 private:
  class Press;

  struct Body {
    std::vector<std::array<Vec2, 2>> sides;
    std::vector<Vec2> tips;  ///< Only convex corners can touch.
    BoxTree<2> tree;
    double radius;
    Index first_key;  ///< Each tip has one key for its contacts, and then each point of the hull has two.
  };

  std::span<const Outline> outlines_;
  Goal goal_;
  double tolerance_;
  std::vector<Body> bodies_;
  Index keys_ = 0;
  std::size_t steps_per_move_ = 0;
};

}  // namespace seamline
