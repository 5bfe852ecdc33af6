#include "flatten/bff/target_shape.h"

#include "flatten/bff/boundary_data.h"
#include "flatten/bff/closing.h"
#include "geometry/polygon.h"

namespace seamline {
namespace {

constexpr int circle_rounds = 100;
constexpr int curve_rounds = 300;
/// In radians, summed over the boundary.
constexpr double settled = 1e-7;
/// Where the target turns by more, snapping puts a vertex on its corner.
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

/// Halfway, which keeps the iteration stable. Returns how far the angles moved.
double move_towards(std::vector<double>& turning, std::span<const double> aim, double share) {
  double moved = 0;
  for (std::size_t i = 0; i < turning.size(); ++i) {
    moved += std::abs(aim[i] - turning[i]);
    turning[i] += share * (aim[i] - turning[i]);
  }
  return moved;
}

class Target {
 public:
  explicit Target(std::span<const Vec2> polygon) : polygon_(polygon), shares_(shares_along(polygon, 0)), turning_(turning_angles(polygon)) {
    shares_.push_back(1);
  }

  std::vector<Vec2> sample(std::span<const double> shares) const {
    std::vector<Vec2> points;
    for (const double share : shares) {
      const std::size_t side = std::upper_bound(shares_.begin(), shares_.end() - 1, share) - shares_.begin() - 1;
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
  std::vector<double> turning = disk.automatic_turning();
  std::vector<Vec2> outline;
  for (int round = 0; round < circle_rounds; ++round) {
    outline = outline_for(disk, turning);
    std::vector<double> aim = dual_lengths(side_lengths(outline));
    const double perimeter = std::accumulate(aim.begin(), aim.end(), 0.0);
    for (double& angle : aim) angle *= 2 * pi / perimeter;
    if (move_towards(turning, aim, 0.5) < settled || (options.out_of_time && options.out_of_time())) break;
  }
  std::vector<Vec2> circle;
  for (const double share : shares_along(outline, 0)) circle.push_back(direction(2 * pi * share));
  align(outline, circle);
  double error = 0;
  for (const Vec2& point : outline) error = std::max(error, std::abs(norm(point) - 1));
  return {options.snap ? circle : outline, error / std::sqrt(pi)};
}

FittedOutline fit_curve(const ConformalDisk& disk, std::span<const Vec2> target, std::size_t start, const ShapeOptions& options) {
  const Target curve(target);
  const double size = std::sqrt(signed_area(target));
  std::vector<double> turning = disk.automatic_turning();
  FittedOutline best{{}, infinity};
  std::vector<double> best_shares;
  for (int round = 0; round < curve_rounds; ++round) {
    std::vector<Vec2> outline = outline_for(disk, turning);
    std::vector<double> shares = shares_along(outline, start);
    const std::vector<Vec2> samples = curve.sample(shares);
    // Corners of the target pass from vertex to vertex, so the error does not fall steadily.
    if (const double error = align(outline, samples) / size; best.points.empty() || error < best.error) {
      best = {std::move(outline), error};
      best_shares = std::move(shares);
    }
    const std::vector<double> aim = turning_angles(samples);
    if (std::abs(std::accumulate(aim.begin(), aim.end(), 0.0) - 2 * pi) > pi) break;  // Too few samples to follow the curve.
    if (move_towards(turning, aim, 0.5) < settled || (options.out_of_time && options.out_of_time())) break;
  }
  if (options.snap) {
    curve.hit_corners(best_shares, start);
    best.points = curve.sample(best_shares);
  }
  return best;
}

}  // namespace seamline
