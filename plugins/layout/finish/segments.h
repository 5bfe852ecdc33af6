// The lines on a piece, for finding room among them.
#pragma once

#include <seamline/geometry/mesh/box_tree.hpp>
#include "layout/sheets/drawing.h"
#include "layout/sheets/lines.h"

namespace seamline {

/// A rectangle at any angle.
struct OrientedBox {
  Vec2 centre{};
  Vec2 axis{1, 0};
  Vec2 half{};  ///< Along the axis and across it.

  /// Counter-clockwise.
  std::array<Vec2, 4> corners() const;
  bool meets(const OrientedBox& other) const;
};

struct Segment {
  Vec2 from;
  Vec2 to;
  Index tag = none;

  double distance_to(const Segment& other) const;
  /// From `start` along the unit vector `way`. Infinite if that ray misses it, or starts on it.
  double distance_along(const Vec2& start, const Vec2& way) const;
};

void add_segments(const Line& line, std::vector<Segment>& segments);

/// Those of the paths whose role is wanted.
std::vector<Segment> segments_of(const Drawing& drawing, bool (*is_wanted)(Role));

class SegmentIndex {
 public:
  struct Hit {
    double distance = infinity;
    Index tag = none;
  };

  explicit SegmentIndex(std::vector<Segment> segments);

  const std::vector<Segment>& segments() const { return segments_; }
  Hit nearest(const Vec2& point) const;
  /// The first segment within `reach` along the unit vector `way`, other than those that `from` lies on.
  Hit cast(const Vec2& from, const Vec2& way, double reach) const;
  /// The segments must form closed loops.
  bool enclose(const Vec2& point) const;
  bool meet(const OrientedBox& oriented) const;

  /// Whether test(segment) holds for one whose own box meets `box`.
  template <class Test>
  bool any_in(const Box<2>& box, const Test& test) const {
    return tree_.any([&](const Box<2>& other) { return box.meets(other); },
                     [&](Index i) { return test(segments_[i]); });
  }

 private:
  std::vector<Segment> segments_;
  BoxTree<2> tree_;
};

}  // namespace seamline
