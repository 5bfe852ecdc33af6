#include "flatten/bff/target_shape.h"

#include <seamline/geometry/plane/polygon.hpp>
#include "flatten/bff/boundary_data.h"
#include "flatten/bff/closing.h"

namespace seamline {
namespace {

constexpr int circle_rounds = 100;
constexpr int curve_rounds = 300;
/// After these the pins are let go, so that the target's corners can settle on vertices.
constexpr int pinned_rounds = 60;
/// In radians, summed over the boundary.
constexpr double settled = 1e-7;
/// Where the target turns by more, polishing puts a vertex on its corner.
constexpr double sharp_corner = pi / 9;

std::vector<Vec2> outline_for(const ConformalDisk& disk, const std::vector<double>& turning) {
  return close_curve(disk.lengths(), from_turning(disk, turning).lengths, turning);
}

/// For each point, the share of the perimeter that lies between `start` and it.
std::vector<double> shares_along(std::span<const Vec2> polygon, std::size_t start) {
  const std::vector<double> lengths = side_lengths(polygon);
  const double perimeter = std::accumulate(lengths.begin(), lengths.end(), 0.0);
  std::vector<double> shares(lengths.size());
  double along = 0;
  for (std::size_t step = 0; step < lengths.size(); ++step) {
    shares[(start + step) % lengths.size()] = along / perimeter;
    along += lengths[(start + step) % lengths.size()];
  }
  return shares;
}

/// Turns, scales and moves `points` as close to `aims` as they go. Returns the largest distance left.
double align(std::vector<Vec2>& points, std::span<const Vec2> aims) {
  const std::vector<double> weights = dual_lengths(side_lengths(points));
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  Vec2 from{};
  Vec2 to{};
  for (std::size_t i = 0; i < points.size(); ++i) {
    from += (weights[i] / total) * points[i];
    to += (weights[i] / total) * aims[i];
  }
  Vec2 factor{};
  double spread = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    factor += weights[i] * in_frame(points[i] - from, aims[i] - to);
    spread += weights[i] * dot(points[i] - from, points[i] - from);
  }
  double largest = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = to + in_frame(points[i] - from, (1 / spread) * factor);
    largest = std::max(largest, norm(points[i] - aims[i]));
  }
  return largest;
}

/// Going only a share of the way keeps the iteration stable. Returns how far the aim was.
double move_towards(std::vector<double>& turning, std::span<const double> aim, double share) {
  double moved = 0;
  for (std::size_t i = 0; i < turning.size(); ++i) {
    moved += std::abs(aim[i] - turning[i]);
    turning[i] += share * (aim[i] - turning[i]);
  }
  return moved;
}

/// Points at these shares of the unit circle, after the Moebius map that brings their weighted mean to 0.
std::vector<Vec2> balanced_circle(std::span<const double> shares, std::span<const double> weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<Vec2> points;
  for (const double share : shares) points.push_back(direction(2 * pi * share));
  for (int round = 0; round < 200; ++round) {
    Vec2 mean{};
    for (std::size_t i = 0; i < points.size(); ++i) mean += (weights[i] / total) * points[i];
    if (norm(mean) < 1e-10) break;
    for (Vec2& point : points) point = moebius_away_from(0.5 * mean, point);
  }
  return points;
}

/// Stretches `shares` piecewise, so that the two `pins` get their own shares.
void hold_pins(std::vector<double>& shares, const std::array<std::size_t, 2>& pins, const Vec2& own) {
  const std::array<double, 4> from{0, shares[pins[0]], shares[pins[1]], 1};
  const std::array<double, 4> to{0, own[0], own[1], 1};
  for (double& share : shares) {
    const int k = share < from[1] ? 0 : share < from[2] ? 1 : 2;
    share = from[k + 1] > from[k] ? to[k] + (share - from[k]) / (from[k + 1] - from[k]) * (to[k + 1] - to[k])
                                  : to[k];
  }
}

/// How far the furthest of `points` is from the sides of `polygon`.
double furthest_from(std::span<const Vec2> polygon, std::span<const Vec2> points) {
  double furthest = 0;
  for (const Vec2& point : points) {
    double nearest = infinity;
    for (std::size_t i = 0; i < polygon.size() && nearest > furthest; ++i) {
      nearest = std::min(nearest, squared_distance(point, polygon[i], polygon[(i + 1) % polygon.size()]));
    }
    furthest = std::max(furthest, nearest);
  }
  return std::sqrt(furthest);
}

class Target {
 public:
  explicit Target(std::span<const Vec2> polygon)
      : polygon_(polygon), shares_(shares_along(polygon, 0)), turning_(turning_angles(polygon)) {
    shares_.push_back(1);
  }

  std::vector<Vec2> sample(std::span<const double> shares) const {
    std::vector<Vec2> points;
    for (const double share : shares) {
      const std::size_t side =
          std::upper_bound(shares_.begin(), shares_.end() - 1, share) - shares_.begin() - 1;
      const double t = (share - shares_[side]) / (shares_[side + 1] - shares_[side]);
      points.push_back(polygon_[side] + t * (polygon_[(side + 1) % polygon_.size()] - polygon_[side]));
    }
    return points;
  }

  /// Moves a sample onto each sharp corner that has one as its neighbour to spare.
  void hit_corners(std::vector<double>& shares, std::size_t start) const {
    std::rotate(shares.begin(), shares.begin() + static_cast<std::ptrdiff_t>(start), shares.end());
    std::size_t taken = 0;
    for (std::size_t corner = 1; corner < polygon_.size(); ++corner) {
      if (std::abs(turning_[corner]) < sharp_corner) continue;
      const double at = shares_[corner];
      std::size_t i = std::lower_bound(shares.begin(), shares.end(), at) - shares.begin();
      if (i - 1 > taken && (i == shares.size() || at - shares[i - 1] < shares[i] - at)) --i;
      if (i < shares.size()) shares[taken = i] = at;
    }
    std::rotate(shares.begin(), shares.end() - static_cast<std::ptrdiff_t>(start), shares.end());
  }

 private:
  std::span<const Vec2> polygon_;
  std::vector<double> shares_;
  std::vector<double> turning_;
};

}  // namespace

FittedOutline fit_circle(const ConformalDisk& disk, const ShapeOptions& options) {
  const std::vector<double> weights = dual_lengths(disk.lengths());
  const double perimeter = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<double> turning;  // Convex from the start, so that it always closes.
  for (const double weight : weights) turning.push_back(2 * pi * weight / perimeter);
  std::vector<Vec2> outline;
  for (int round = 0; round < circle_rounds; ++round) {
    outline = outline_for(disk, turning);
    // Each vertex turns by its share of the circle.
    const std::vector<Vec2> circle = balanced_circle(shares_along(outline, 0), weights);
    std::vector<double> arcs(circle.size());
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      const double arc = turn(circle[i], circle[(i + 1) % arcs.size()]);
      arcs[i] = arc < -1e-9 ? arc + 2 * pi : arc;
    }
    if (move_towards(turning, dual_lengths(arcs), 0.5) < settled ||
        (options.out_of_time && options.out_of_time()))
      break;
  }
  std::vector<Vec2> circle = balanced_circle(shares_along(outline, 0), weights);
  align(outline, circle);
  if (options.polish) outline = std::move(circle);
  double error = 0;
  for (const Vec2& point : outline) error = std::max(error, std::abs(norm(point) - 1));
  return {std::move(outline), error / std::sqrt(pi)};
}

FittedOutline fit_curve(const ConformalDisk& disk, std::span<const Vec2> target, std::size_t start,
                        const ShapeOptions& options) {
  const Target curve(target);
  const double size = std::sqrt(signed_area(target));
  std::vector<double> turning = disk.automatic_turning();
  const std::vector<double> own = shares_along(outline_for(disk, turning), start);
  std::array<std::size_t, 2> pins{};
  for (std::size_t step = 1, k = 0; k < 2; ++step) {
    const std::size_t i = (start + step) % disk.size();
    if (3 * own[i] >= static_cast<double>(k + 1) - 1e-9 || step + 2 - k == disk.size()) pins[k++] = i;
  }

  FittedOutline best{{}, infinity};
  std::vector<double> best_shares;
  double stride = 0.5;
  double before = infinity;
  for (int round = 0; round < curve_rounds; ++round) {
    std::vector<Vec2> outline = outline_for(disk, turning);
    std::vector<double> shares = shares_along(outline, start);
    if (round < pinned_rounds) hold_pins(shares, pins, {own[pins[0]], own[pins[1]]});
    const std::vector<Vec2> samples = curve.sample(shares);
    const double error = align(outline, samples) / size;
    if (best.points.empty() || error < best.error) {
      best = {std::move(outline), error};
      best_shares = std::move(shares);
    }
    // Corners of the target pass from vertex to vertex, and long strides then overshoot.
    stride = std::clamp(stride * (error < before ? 1.1 : 0.7), 0.02, round < pinned_rounds ? 0.5 : 0.1);
    before = error;
    const std::vector<double> aim = turning_angles(samples);
    if (std::abs(std::accumulate(aim.begin(), aim.end(), 0.0) - 2 * pi) > pi)
      break;  // Too few samples to follow the curve.
    if (move_towards(turning, aim, stride) < settled || (options.out_of_time && options.out_of_time())) break;
  }
  if (options.polish) {
    curve.hit_corners(best_shares, start);
    best.points = curve.sample(best_shares);
  }
  best.error = std::max(furthest_from(target, best.points), furthest_from(best.points, target)) / size;
  return best;
}

}  // namespace seamline
