#include "layout/nest/directions.h"

namespace seamline {
namespace {

/// Measures a convex polygon along any direction in logarithmic time.
class Calipers {
 public:
  explicit Calipers(std::span<const Vec2> hull) {
    for (std::size_t i = 0; i < hull.size(); ++i)
      sides_.emplace_back(turn({1, 0}, hull[(i + 1) % hull.size()] - hull[i]), hull[i]);
    std::sort(sides_.begin(), sides_.end());
  }

  /// From the rearmost point to the foremost.
  Vec2 span(const Vec2& along) const { return foremost(along) - foremost(-1.0 * along); }
  Vec2 size(const Vec2& axis) const { return {dot(axis, span(axis)), cross(axis, span(quarter_turn(axis)))}; }

  /// The angles from 0 to pi at which a side lies along the box, ascending.
  std::vector<double> flush_angles() const {
    std::vector<double> angles;
    for (const auto& side : sides_) {
      const double angle = std::fmod(side.first + pi, pi / 2);
      angles.insert(angles.end(), {angle, angle + pi / 2});
    }
    std::sort(angles.begin(), angles.end());
    return angles;
  }

 private:
  const Vec2& foremost(const Vec2& along) const {
    const double angle = turn({1, 0}, quarter_turn(along));
    const auto next = std::partition_point(sides_.begin(), sides_.end(),
                                           [&](const auto& side) { return side.first < angle; });
    return (next == sides_.end() ? sides_.front() : *next).second;
  }

  std::vector<std::pair<double, Vec2>> sides_;  ///< Each one's angle and first point, ascending.
};

Vec2 axis_of_least_area(const Calipers& calipers) {
  std::pair<double, Vec2> best{infinity, {1, 0}};
  for (const double angle : calipers.flush_angles()) {
    const Vec2 size = calipers.size(direction(angle));
    best = std::min(best, {size[0] * size[1], direction(angle)});
  }
  return best.second;
}

/// Where the larger of the box's two shares of the room is least. Between two flush angles both shares are
/// concave, so that is at a flush angle or where they are equal.
Vec2 axis_of_best_fit(const Calipers& calipers, const Vec2& room) {
  std::pair<double, Vec2> best{infinity, {1, 0}};
  const auto consider = [&](const Vec2& axis) {
    const Vec2 size = calipers.size(axis);
    best = std::min(best, {std::max(size[0] / room[0], size[1] / room[1]), axis});
  };
  std::vector<double> angles = calipers.flush_angles();
  angles.push_back(angles.front() + pi);
  for (std::size_t i = 0; i + 1 < angles.size(); ++i) {
    consider(direction(angles[i]));
    const Vec2 between = direction((angles[i] + angles[i + 1]) / 2);
    const Vec2 equal =
        room[1] * quarter_turn(calipers.span(between)) - room[0] * calipers.span(quarter_turn(between));
    if (norm(equal) > 0) consider((1 / norm(equal)) * equal);
  }
  return best.second;
}

}  // namespace

Box<2> box_along(std::span<const Vec2> points, const Vec2& axis) {
  Box<2> box;
  for (const Vec2& point : points) box.add(in_frame(point, axis));
  return box;
}

std::vector<Vec2> directions_to_try(std::span<const Vec2> hull, const Vec2& room, Turns turns, int count) {
  if (turns == Turns::never) return {{1, 0}};
  if (turns == Turns::half) return {{1, 0}, {-1, 0}};
  if (turns == Turns::quarter) return {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
  const Calipers calipers(hull);
  const Vec2 first = axis_of_least_area(calipers);
  std::vector<Vec2> axes;
  for (int i = 0; i < count; ++i) axes.push_back(in_frame(first, direction(2 * pi * i / count)));
  if (norm(calipers.size(first)) > std::min(room[0], room[1])) {
    const Vec2 best = axis_of_best_fit(calipers, room);
    axes.insert(axes.end(), {{1, 0}, {-1, 0}, best, -1.0 * best});
  }
  return axes;
}

}  // namespace seamline
