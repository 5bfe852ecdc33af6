#include "flatten/bff/closing.h"

#include <numeric>

#include "geometry/polygon.h"

namespace seamline {
namespace {

/// Shared lengths are given up beyond this change, unless unshared ones change a twentieth as much.
constexpr double tolerated_change = 0.05;
constexpr double largest_change = 0.5;

class Closer {
 public:
  Closer(std::span<const double> turning, std::span<const Index> partners) : directions_(side_directions(turning)), partners_(partners) {}

  /// Eq. 20. Partners both move along the mean of their directions, but for a share `freedom` of their own.
  std::vector<double> corrected(std::span<const double> weights, std::span<const double> wanted, double freedom) const {
    std::vector<Vec2> moves = directions_;
    Vec3 m{};
    for (std::size_t i = 0; i < moves.size(); ++i) {
      if (!partners_.empty() && partners_[i] != none) moves[i] += ((1 - freedom) / 2) * (directions_[partners_[i]] - moves[i]);
      m += weights[i] * Vec3{directions_[i][0] * moves[i][0], directions_[i][0] * moves[i][1], directions_[i][1] * moves[i][1]};
    }
    const Vec2 r = gap(wanted);
    const Vec2 force = (1 / (m[0] * m[2] - m[1] * m[1])) * Vec2{m[2] * r[0] - m[1] * r[1], m[0] * r[1] - m[1] * r[0]};
    std::vector<double> lengths(wanted.size());
    for (std::size_t i = 0; i < lengths.size(); ++i) lengths[i] = wanted[i] - weights[i] * dot(moves[i], force);
    return lengths;
  }

  bool closes(std::span<const double> lengths, double tolerance) const {
    return norm(gap(lengths)) <= tolerance * std::accumulate(lengths.begin(), lengths.end(), 0.0);
  }

  std::vector<Vec2> polygon(std::span<const double> lengths) const {
    std::vector<Vec2> points = walk(lengths, directions_);
    points.pop_back();
    return points;
  }

 private:
  Vec2 gap(std::span<const double> lengths) const { return walk(lengths, directions_).back(); }

  std::vector<Vec2> directions_;
  std::span<const Index> partners_;
};

double largest_relative_change(std::span<const double> before, std::span<const double> after) {
  double largest = 0;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const double change = std::abs(after[i] / before[i] - 1);
    largest = std::isnan(change) ? infinity : std::max(largest, change);
  }
  return largest;
}

}  // namespace

std::vector<Vec2> close_curve(std::span<const double> weights, std::span<const double> wanted, std::span<const double> turning,
                              std::span<const Index> partners) {
  const Closer closer(turning, partners);
  if (closer.closes(wanted, 1e-14)) return closer.polygon(wanted);
  const double unshared = largest_relative_change(wanted, closer.corrected(wanted, wanted, 1));
  const double limit = std::clamp(20 * unshared, tolerated_change, largest_change);
  // The least freedom is not 0, because on a tube or torus the shared system is singular.
  for (const double freedom : {1e-9, 1e-4, 1e-2, 1.0}) {
    for (const std::span<const double> by : {weights, wanted}) {
      std::vector<double> lengths = closer.corrected(by, closer.corrected(by, wanted, freedom), freedom);  // Twice, against rounding.
      if (largest_relative_change(wanted, lengths) <= limit) return closer.polygon(lengths);
    }
  }
  // Far from closed: take short steps, so that no side turns negative.
  std::vector<double> lengths(wanted.begin(), wanted.end());
  for (int step = 0; step < 2000; ++step) {
    const std::vector<double> aim = closer.corrected(lengths, lengths, 1);
    const double share = std::min(1.0, largest_change / largest_relative_change(lengths, aim));
    for (std::size_t i = 0; i < lengths.size(); ++i) lengths[i] += share * (aim[i] - lengths[i]);
    if (closer.closes(lengths, 1e-13)) return closer.polygon(lengths);
  }
  throw Refused("no closed outline has the angles that its boundary data calls for");
}

}  // namespace seamline
