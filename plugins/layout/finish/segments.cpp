#include "layout/finish/segments.h"

#include <seamline/geometry/mesh/overlap.hpp>

namespace seamline {
namespace {

/// Millimetres within which a point lies on a segment.
constexpr double on_segment = 1e-5;

std::vector<BoxTree<2>::Item> items_of(const std::vector<Segment>& segments) {
  std::vector<BoxTree<2>::Item> items;
  for (Index i = 0; i < segments.size(); ++i)
    items.push_back({bounds_of(std::array{segments[i].from, segments[i].to}), i});
  return items;
}

Box<2> own_box(const OrientedBox& oriented) { return {-1.0 * oriented.half, oriented.half}; }

bool is_clear_of(const OrientedBox& oriented, const OrientedBox& other) {
  Box<2> box;
  for (const Vec2& corner : other.corners()) box.add(in_frame(corner - oriented.centre, oriented.axis));
  return !box.meets(own_box(oriented));
}

}  // namespace

std::array<Vec2, 4> OrientedBox::corners() const {
  const Vec2 along = half[0] * axis;
  const Vec2 across = half[1] * quarter_turn(axis);
  return {centre - along - across, centre + along - across, centre + along + across, centre - along + across};
}

bool OrientedBox::meets(const OrientedBox& other) const {
  return !is_clear_of(*this, other) && !is_clear_of(other, *this);
}

double Segment::distance_to(const Segment& other) const {
  const auto parts = [](const Segment& a, const Segment& b) {
    return orient(a.from, a.to, b.from) * orient(a.from, a.to, b.to) < 0;
  };
  // Rounding can make two segments on one line seem to part each other.
  const bool boxes = bounds_of(std::array{from, to}).meets(bounds_of(std::array{other.from, other.to}));
  if (boxes && parts(*this, other) && parts(other, *this)) return 0;
  return std::sqrt(
      std::min({squared_distance(from, other.from, other.to), squared_distance(to, other.from, other.to),
                squared_distance(other.from, from, to), squared_distance(other.to, from, to)}));
}

double Segment::distance_along(const Vec2& start, const Vec2& way) const {
  const Vec2 a = in_frame(from - start, way);
  const Vec2 b = in_frame(to - start, way);
  if ((a[1] > 0) == (b[1] > 0)) return infinity;
  const double distance = a[0] + a[1] / (a[1] - b[1]) * (b[0] - a[0]);
  return distance > on_segment ? distance : infinity;
}

void add_segments(const Line& line, std::vector<Segment>& segments) {
  for (std::size_t i = 1; i < line.size(); ++i) segments.push_back({line[i - 1], line[i]});
}

std::vector<Segment> segments_of(const Drawing& drawing, bool (*is_wanted)(Role)) {
  std::vector<Segment> segments;
  for (const Path& path : drawing.paths) {
    if (is_wanted(path.role))
      add_segments(is_closed(path.role) ? closed_line(path.points) : path.points, segments);
  }
  return segments;
}

SegmentIndex::SegmentIndex(std::vector<Segment> segments)
    : segments_(std::move(segments)), tree_(items_of(segments_)) {}

SegmentIndex::Hit SegmentIndex::nearest(const Vec2& point) const {
  Hit hit;
  tree_.nearest(point, [&](Index i) {
    const double squared = squared_distance(point, segments_[i].from, segments_[i].to);
    if (squared < hit.distance) hit = {squared, segments_[i].tag};
    return squared;
  });
  return {std::sqrt(hit.distance), hit.tag};
}

SegmentIndex::Hit SegmentIndex::cast(const Vec2& from, const Vec2& way, double reach) const {
  Hit hit;
  any_in(bounds_of(std::array{from, from + reach * way}), [&](const Segment& segment) {
    const double distance = segment.distance_along(from, way);
    if (distance < std::min(reach, hit.distance)) hit = {distance, segment.tag};
    return false;
  });
  return hit;
}

bool SegmentIndex::enclose(const Vec2& point) const {
  bool inside = false;
  any_in({point, {infinity, point[1]}}, [&](const Segment& segment) {
    const bool rises = segment.to[1] > point[1];
    if (rises != (segment.from[1] > point[1]) && rises == (orient(segment.from, segment.to, point) > 0))
      inside = !inside;
    return false;
  });
  return inside;
}

bool SegmentIndex::meet(const OrientedBox& oriented) const {
  const auto own = [&](const Vec2& point) { return in_frame(point - oriented.centre, oriented.axis); };
  return any_in(bounds_of(oriented.corners()), [&](const Segment& segment) {
    return shares_within(own_box(oriented), own(segment.from), own(segment.to)).has_value();
  });
}

}  // namespace seamline
