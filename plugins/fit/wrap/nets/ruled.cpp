#include "fit/wrap/nets/ruled.h"

#include <seamline/geometry/mesh/distance.hpp>

namespace seamline::wrapping {
namespace {

constexpr int ruled_chords = 12;
/// Radians per chord. Where the spine bends much less, its rulings are not defined, and stand square to it.
constexpr double straight_turn = 0.05;
constexpr double steepest_slope = 2;
/// A ruling with less than this share of the reach is left out.
constexpr double shortest_ruling = 0.2;

using Ruling = std::array<Vec3, 2>;

double squared_gap(const Ruling& a, const Ruling& b, const Vec3& point) {
  return std::min(nearest_in_triangle({a[0], b[0], b[1]}, point).squared_distance,
                  nearest_in_triangle({a[0], b[1], a[1]}, point).squared_distance);
}

/// Walks from the strip `at` to the nearest one.
double distance_to(std::span<const Ruling> rulings, const Vec3& point, std::size_t& at) {
  double least = squared_gap(rulings[at], rulings[at + 1], point);
  const std::size_t first = at;
  for (const int way : {1, -1}) {
    for (std::size_t next = at + way; next < rulings.size() - 1; next += way) {
      const double square = squared_gap(rulings[next], rulings[next + 1], point);
      if (square >= least) break;
      least = square;
      at = next;
    }
    if (at != first) break;
  }
  return std::sqrt(least);
}

}  // namespace

std::vector<Ruling> rulings_of(const Spine& spine, double reach) {
  // Unrolled, the spine is the x axis, and ruling i is x = i chord + slope y.
  const std::size_t last = spine.points.size() - 1;
  std::vector<double> slopes;
  for (std::size_t i = 0; i <= last; ++i) {
    const Vec3& turn = spine.turns[std::clamp<std::size_t>(i, 1, last - 1) - 1];
    slopes.push_back(std::clamp(turn[0] * turn[1] / (turn[1] * turn[1] + straight_turn * straight_turn),
                                -steepest_slope, steepest_slope));
  }
  std::vector<Ruling> rulings;
  for (std::size_t i = 0; i <= last; ++i) {
    const std::size_t before = std::max<std::size_t>(i, 1) - 1;
    const std::size_t after = std::min(i + 1, last);
    const double spread =
        (slopes[after] - slopes[before]) / (static_cast<double>(after - before) * spine.chord);
    const double free = std::min(reach, 1 / std::abs(spread));
    if (free < shortest_ruling * reach && i > 0 && i < last) continue;
    const auto axis = [&](int k) {
      return unit_or_zero(spine.frames[before][k] + spine.frames[after - 1][k]);
    };
    const Vec3 way = axis(1) + slopes[i] * axis(0);
    rulings.push_back({spine.points[i] - (spread > 0 ? free : reach) * way,
                       spine.points[i] + (spread < 0 ? free : reach) * way});
  }
  return rulings;
}

std::vector<Gap> covered_by(const Shell& shell, const Geodesic& geodesic, double reach, double limit) {
  const Mesh mesh = shell.mesh();
  const std::vector<Ruling> rulings = rulings_of(Spine(geodesic, ruled_chords), reach);
  std::vector<std::pair<Index, std::size_t>> queue;
  std::vector<bool> seen(mesh.triangles.size());
  const auto offer = [&](Index face, std::size_t strip) {
    if (!seen[face]) queue.emplace_back(face, strip);
    seen[face] = true;
  };
  for (std::size_t i = 0; i < geodesic.faces.size(); ++i)
    offer(geodesic.faces[i], i * (rulings.size() - 1) / geodesic.faces.size());
  std::vector<Gap> gaps;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    auto [face, strip] = queue[next];
    const double distance = distance_to(rulings, mesh.centre(face), strip);
    const Ruling &a = rulings[strip], &b = rulings[strip + 1];
    if (!(distance < limit) || dot(cross(b[0] - a[1], b[1] - a[0]), mesh.normal(face)) < 0) continue;
    gaps.push_back({face, distance});
    for (Index side = 3 * face; side < 3 * face + 3; ++side) {
      if (shell.line[side] == none) offer(mesh.twin[side] / 3, strip);
    }
  }
  return gaps;
}

}  // namespace seamline::wrapping
