#include <seamline/geometry/plane/calipers.hpp>

#include <vector>

namespace seamline {
namespace {

/// Measures a convex polygon along any direction in logarithmic time.
class Calipers {
 public:
  explicit Calipers(std::span<const Vec2> hull) {
    const auto side = [&](std::size_t i) { return hull[(i + 1) % hull.size()] - hull[i]; };
    // Summed, because rounding can put the angles of sides in a line out of order.
    for (std::size_t i = 0; i < hull.size(); ++i) {
      sides_.emplace_back(
          i == 0 ? turn({1, 0}, side(0)) : sides_.back().first + std::abs(turn(side(i - 1), side(i))),
          hull[i]);
    }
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
    double angle = turn({1, 0}, quarter_turn(along));
    if (angle < sides_.front().first) angle += 2 * pi;
    const auto next = std::partition_point(sides_.begin(), sides_.end(),
                                           [&](const auto& side) { return side.first < angle; });
    return (next == sides_.end() ? sides_.front() : *next).second;
  }

  std::vector<std::pair<double, Vec2>> sides_;  ///< Each one's angle and first point, ascending.
};

}  // namespace

Box<2> box_along(std::span<const Vec2> points, const Vec2& axis) {
  Box<2> box;
  for (const Vec2& point : points) box.add(in_frame(point, axis));
  return box;
}

// By rotating calipers: the smallest box has a side along the hull.
Vec2 smallest_box_axis(std::span<const Vec2> hull) {
  const std::size_t n = hull.size();
  if (n < 2) return {1, 0};
  Vec2 best{1, 0};
  double least = infinity;
  std::array<std::size_t, 3> touch{};  // The furthest points ahead, across and behind.
  for (std::size_t i = 0; i < n; ++i) {
    const Vec2 side = hull[(i + 1) % n] - hull[i];
    const Vec2 axis = (1 / norm(side)) * side;
    Vec3 reach{};
    Vec2 way = axis;
    for (std::size_t k = 0; k < 3; ++k, way = quarter_turn(way)) {
      touch[k] = std::max(touch[k], k == 0 ? i : touch[k - 1]);
      while (touch[k] < i + n && dot(way, hull[(touch[k] + 1) % n] - hull[touch[k] % n]) >= 0) ++touch[k];
      reach[k] = dot(way, hull[touch[k] % n] - hull[i]);
    }
    const double width = reach[0] + reach[2];
    if (width * reach[1] < least * (1 - 1e-9)) {
      least = width * reach[1];
      best = width >= reach[1] ? axis : quarter_turn(axis);
    }
  }
  return best;
}

// Between two flush angles both shares are concave, so the best is at a flush angle or where they are equal.
Vec2 best_fit_axis(std::span<const Vec2> hull, const Vec2& room) {
  const Calipers calipers(hull);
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

}  // namespace seamline
