#include "flatten/bff/closing.h"

#include <numeric>

#include <seamline/geometry/plane/polygon.hpp>

namespace seamline {
namespace {

/// Beyond this change of a length, bending the seams distorts less.
constexpr double small_change = 0.05;
constexpr double largest_change = 0.5;
/// Not 0, because on a tube or a torus the system for shared lengths is singular.
constexpr double least_freedom = 1e-10;

class Closer {
 public:
  Closer(std::span<const double> turning, std::span<const Index> partners)
      : directions_(side_directions(turning)), partners_(partners) {}

  /// Eq. 20. Partners both move along the mean of their directions, but for a share `freedom` of their own.
  std::vector<double> corrected(std::span<const double> weights, std::span<const double> wanted,
                                double freedom) const {
    std::vector<Vec2> moves = directions_;
    Vec3 m{};
    for (std::size_t i = 0; i < moves.size(); ++i) {
      if (!partners_.empty() && partners_[i] != none)
        moves[i] += ((1 - freedom) / 2) * (directions_[partners_[i]] - moves[i]);
      m += weights[i] * Vec3{directions_[i][0] * moves[i][0], directions_[i][0] * moves[i][1],
                             directions_[i][1] * moves[i][1]};
    }
    const Vec2 force = solve_symmetric(m, gap(wanted));
    std::vector<double> lengths(wanted.size());
    for (std::size_t i = 0; i < lengths.size(); ++i)
      lengths[i] = wanted[i] - weights[i] * dot(moves[i], force);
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

/// Each seam bends left on one side and right on the other, so the two still fit. Empty if that fails.
std::vector<Vec2> bend_seams(std::span<const double> wanted, std::span<const double> turning,
                             std::span<const Index> partners) {
  const std::size_t n = partners.size();
  std::vector<Bend> bends;
  for (std::size_t i = 0; i < n; ++i) {
    if (partners[i] == none) continue;
    const std::size_t copy = (partners[i] + 1) % n;
    const std::size_t before = (i + n - 1) % n;
    if (i < copy && partners[copy] == before) bends.push_back({i, copy, wanted[i] + wanted[before]});
  }
  if (bends.empty()) return {};
  std::vector<Vec2> polygon = close_by_bending(wanted, {turning.begin(), turning.end()}, bends);
  const std::vector<double> bent = turning_angles(polygon);
  double total = 0;
  for (std::size_t i = 0; i < bent.size(); ++i)
    total += std::abs(std::remainder(bent[i] - turning[i], 2 * pi));
  return total < pi ? polygon : std::vector<Vec2>();
}

}  // namespace

std::vector<Vec2> close_curve(std::span<const double> weights, std::span<const double> wanted,
                              std::span<const double> turning, std::span<const Index> partners) {
  const Closer closer(turning, partners);
  if (closer.closes(wanted, 1e-14)) return closer.polygon(wanted);
  const auto by_lengths = [&](double freedom, double limit) {
    for (const std::span<const double> by : {weights, wanted}) {
      const std::vector<double> lengths =
          closer.corrected(by, closer.corrected(by, wanted, freedom), freedom);  // Twice, against rounding.
      if (largest_relative_change(wanted, lengths) <= limit) return closer.polygon(lengths);
    }
    return std::vector<Vec2>();
  };
  std::vector<Vec2> polygon = by_lengths(least_freedom, small_change);
  if (polygon.empty()) polygon = bend_seams(wanted, turning, partners);
  for (const double freedom : {least_freedom, 1e-4, 1e-2, 1.0}) {
    if (polygon.empty()) polygon = by_lengths(freedom, largest_change);
  }
  if (!polygon.empty()) return polygon;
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
