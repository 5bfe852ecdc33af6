#include "flatten/bff/boundary_data.h"

#include <fmt/format.h>

#include <seamline/geometry/plane/polygon.hpp>

namespace seamline {
namespace {

/// In radians: angles that were rounded to whole degrees may miss a full turn by about this much.
constexpr double angle_slack = 2 * pi / 360;

/// Brings the sum to a full turn exactly.
void complete_turn(Handles& angles) {
  double sum = 0;
  for (const auto& [position, angle] : angles) sum += angle;
  if (std::abs(sum - 2 * pi) > angle_slack) {
    throw Refused(fmt::format(
        "the outline must turn by 360deg in all, but its angles sum to {:.6g}deg; give exterior angles",
        sum * 180 / pi));
  }
  for (auto& [position, angle] : angles) angle += (2 * pi - sum) / static_cast<double>(angles.size());
}

}  // namespace

std::vector<double> spline_through(const Handles& handles, std::span<const double> lengths) {
  const std::size_t n = lengths.size();
  std::vector<double> values(n);
  const std::vector<std::pair<std::size_t, double>> knots(handles.begin(), handles.end());
  const std::size_t count = knots.size();
  const auto steps_after = [&](std::size_t k) {
    return (knots[(k + 1) % count].first + n - knots[k].first - 1) % n + 1;
  };
  std::vector<double> spans(count);
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t i = 0; i < steps_after(k); ++i) spans[k] += lengths[(knots[k].first + i) % n];
  }
  const auto slope = [&](std::size_t k) {
    const std::size_t before = (k + count - 1) % count;
    return (knots[(k + 1) % count].second - knots[before].second) / (spans[before] + spans[k]);
  };
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t next = (k + 1) % count;
    double t = 0;
    for (std::size_t i = 0; i < steps_after(k); ++i) {
      const std::size_t at = (knots[k].first + i) % n;
      const double s = 1 - t;
      values[at] = s * s * ((1 + 2 * t) * knots[k].second + t * spans[k] * slope(k)) +
                   t * t * ((1 + 2 * s) * knots[next].second - s * spans[k] * slope(next));
      t += lengths[at] / spans[k];
    }
  }
  return values;
}

BoundaryData from_scales(const ConformalDisk& disk, std::span<const double> scales) {
  return {disk.lengths_for(scales), disk.turning_for(scales)};
}

BoundaryData from_turning(const ConformalDisk& disk, std::vector<double> turning) {
  std::vector<double> lengths = disk.lengths_for(disk.scales_for(turning));
  return {std::move(lengths), std::move(turning)};
}

BoundaryData from_lengths(const ConformalDisk& disk, const Handles& lengths, const Handles& factors) {
  Handles logs = factors;
  for (auto& [position, factor] : logs) factor = std::log(factor);
  std::vector<double> scales = spline_through(logs, disk.lengths());
  if (lengths.empty()) return from_scales(disk, scales);
  std::vector<double> wanted = disk.lengths_for(scales);
  for (const auto& [position, length] : lengths) wanted[position] = length;
  const auto weighted_log = [&](std::size_t edge) {
    return wanted[edge] * std::log(wanted[edge] / disk.lengths()[edge]);
  };
  for (std::size_t i = 0; i < disk.size(); ++i) {
    const std::size_t before = (i + disk.size() - 1) % disk.size();
    scales[i] = (weighted_log(before) + weighted_log(i)) / (wanted[before] + wanted[i]);
  }
  // The paper goes on with the lengths of these scales, which blurs what was asked for.
  return {std::move(wanted), disk.turning_for(scales)};
}

BoundaryData from_angles(const ConformalDisk& disk, const Handles& angles, const Handles& bends) {
  if (angles.size() == disk.size()) return from_polygon(disk, angles);
  std::vector<double> shares = dual_lengths(disk.lengths());
  const double perimeter = std::accumulate(shares.begin(), shares.end(), 0.0);
  std::vector<double> turning = spline_through(bends, disk.lengths());
  for (std::size_t i = 0; i < disk.size(); ++i)
    turning[i] = disk.automatic_turning()[i] + turning[i] * shares[i] / perimeter;
  for (const auto& [position, angle] : angles) {
    turning[position] = angle;
    shares[position] = 0;
  }
  const double missing = (2 * pi - std::accumulate(turning.begin(), turning.end(), 0.0)) /
                         std::accumulate(shares.begin(), shares.end(), 0.0);
  for (std::size_t i = 0; i < disk.size(); ++i) turning[i] += missing * shares[i];
  return from_turning(disk, std::move(turning));
}

BoundaryData from_polygon(const ConformalDisk& disk, const Handles& angles) {
  Handles exact = angles;
  complete_turn(exact);
  std::vector<double> turning(disk.size());
  for (const auto& [position, angle] : exact) turning[position] = angle;
  return from_turning(disk, std::move(turning));
}

}  // namespace seamline
