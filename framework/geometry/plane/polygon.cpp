#include <seamline/geometry/plane/polygon.hpp>

#include <numeric>

namespace seamline {
namespace {

bool straddle(double a, double b) { return !(a > 0 && b > 0) && !(a < 0 && b < 0); }

}  // namespace

double signed_area(std::span<const Vec2> polygon) {
  double twice = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i) twice += orient(polygon[0], polygon[i - 1], polygon[i]);
  return twice / 2;
}

std::vector<double> side_lengths(std::span<const Vec2> polygon) {
  std::vector<double> lengths(polygon.size());
  for (std::size_t i = 0; i < polygon.size(); ++i)
    lengths[i] = norm(polygon[(i + 1) % polygon.size()] - polygon[i]);
  return lengths;
}

std::vector<double> dual_lengths(std::span<const double> lengths) {
  const std::size_t n = lengths.size();
  std::vector<double> dual(n);
  for (std::size_t i = 0; i < n; ++i) dual[i] = (lengths[(i + n - 1) % n] + lengths[i]) / 2;
  return dual;
}

std::vector<double> turning_angles(std::span<const Vec2> polygon) {
  const std::size_t n = polygon.size();
  std::vector<double> angles(n);
  for (std::size_t i = 0; i < n; ++i)
    angles[i] = turn(polygon[i] - polygon[(i + n - 1) % n], polygon[(i + 1) % n] - polygon[i]);
  return angles;
}

std::vector<Vec2> side_directions(std::span<const double> turning) {
  std::vector<Vec2> directions(turning.size());
  double heading = 0;
  for (std::size_t i = 0; i < turning.size(); ++i)
    directions[i] = direction(heading += i > 0 ? turning[i] : 0);
  return directions;
}

std::vector<Vec2> walk(std::span<const double> lengths, std::span<const Vec2> directions) {
  std::vector<Vec2> points(lengths.size() + 1);
  for (std::size_t i = 0; i < lengths.size(); ++i) points[i + 1] = points[i] + lengths[i] * directions[i];
  return points;
}

std::vector<Vec2> close_by_bending(std::span<const double> lengths, std::vector<double> turning,
                                   std::span<const Bend> bends) {
  constexpr int max_steps = 40;
  const std::size_t n = lengths.size();
  const double perimeter = std::accumulate(lengths.begin(), lengths.end(), 0.0);
  for (int step = 0; step < max_steps; ++step) {
    std::vector<Vec2> points = walk(lengths, side_directions(turning));
    const Vec2 gap = points[n];
    if (norm(gap) < 1e-13 * perimeter) return {points.begin(), points.end() - 1};
    // Turning at p moves the end by a quarter turn of (end - p). Lone bends act about their weighted
    // centre, which takes the last place, and so sum to 0.
    Vec3 centre{};
    for (const Bend& bend : bends)
      centre += (bend.less == n ? bend.weight : 0) * Vec3{points[bend.more][0], points[bend.more][1], 1};
    if (centre[2] > 0) points[n] = {centre[0] / centre[2], centre[1] / centre[2]};
    const auto arm = [&](const Bend& bend) { return quarter_turn(points[bend.less] - points[bend.more]); };
    Vec3 moments{};
    for (const Bend& bend : bends) {
      const Vec2 a = arm(bend);
      moments += bend.weight * Vec3{a[0] * a[0], a[0] * a[1], a[1] * a[1]};
    }
    const Vec2 force = solve_symmetric(moments, gap);
    if (!std::isfinite(norm(force))) break;
    for (const Bend& bend : bends) {
      const double angle = -bend.weight * dot(arm(bend), force);
      turning[bend.more] += angle;
      if (bend.less < n) turning[bend.less] -= angle;
    }
  }
  return {};
}

bool segments_meet(const Vec2& a, const Vec2& b, const Vec2& c, const Vec2& d) {
  if (!straddle(orient(a, b, c), orient(a, b, d)) || !straddle(orient(c, d, a), orient(c, d, b)))
    return false;
  std::array<Box<2>, 2> boxes{{{a, a}, {c, c}}};  // They tell segments on one line apart.
  boxes[0].add(b);
  boxes[1].add(d);
  return boxes[0].meets(boxes[1]);
}

bool is_simple(std::span<const Vec2> polygon) {
  const std::size_t n = polygon.size();
  std::vector<Box<2>> boxes(n);
  for (std::size_t i = 0; i < n; ++i) {
    boxes[i].add(polygon[i]);
    boxes[i].add(polygon[(i + 1) % n]);
  }
  std::vector<std::size_t> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return boxes[a].low[0] < boxes[b].low[0]; });
  for (std::size_t first = 0; first < n; ++first) {
    const std::size_t i = order[first];
    for (std::size_t second = first + 1; second < n && boxes[order[second]].low[0] <= boxes[i].high[0];
         ++second) {
      const std::size_t j = order[second];
      if (!boxes[i].meets(boxes[j]) || (i + 1) % n == j || (j + 1) % n == i) continue;
      if (segments_meet(polygon[i], polygon[(i + 1) % n], polygon[j], polygon[(j + 1) % n])) return false;
    }
  }
  return n >= 3 && signed_area(polygon) != 0;
}

std::vector<Vec2> convex_hull(std::vector<Vec2> points) {
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() < 3) return points;
  std::vector<Vec2> hull;
  for (int half = 0; half < 2; ++half) {  // Andrew's monotone chain: below, then back above.
    const std::size_t kept = hull.size();
    for (const Vec2& point : points) {
      while (hull.size() >= kept + 2 && orient(hull[hull.size() - 2], hull.back(), point) <= 0)
        hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
    std::reverse(points.begin(), points.end());
  }
  // Rounding leaves copies of a point, and the tiny side between them points anywhere.
  const double noise = 1e-11 * norm(points.back() - points.front());
  for (std::size_t i = hull.size(); i-- > 0 && hull.size() > 2;) {
    const std::size_t n = hull.size();
    if (squared_distance(hull[i], hull[(i + n - 1) % n], hull[(i + 1) % n]) <= noise * noise)
      hull.erase(hull.begin() + static_cast<std::ptrdiff_t>(i));
  }
  return hull;
}

}  // namespace seamline
