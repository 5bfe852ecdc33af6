#include "cut/limit/hooks.h"

#include <seamline/geometry/mesh/angles.hpp>
#include "cut/repair/movable.h"

namespace seamline::cutting::limit {
namespace {

/// The length of a stretch, and how far it may move, over the root of the area.
constexpr double longest_hook = 0.06;
constexpr double furthest_move = 0.005;
/// The turning that is worth the new faces, in radians.
constexpr double least_gain = 0.12;
/// A seam passes through a vertex with a larger angle defect on purpose.
constexpr double pinning_defect = 0.15;

/// The angle that the piece on the left of `side` has at its head.
double angle_after(const Mesh& mesh, std::span<const std::uint8_t> seam, Index side) {
  double angle = 0;
  for (Index out = next_side(side);; out = next_side(mesh.twin[out])) {
    angle += corner_angle(mesh, out);
    if (seam[out] != 0) return angle;
  }
}

/// A chain rolled out onto the plane, so that it keeps its lengths and its turns along the surface.
struct Rolled {
  std::vector<Vec2> points;
  std::vector<bool> is_pinned;

  /// What the seam turns at and between the two, less what it would if it went straight. Turning an end only
  /// hands an angle from one piece to the next.
  double gain(std::size_t first, std::size_t last) const {
    const auto edge = [&](std::size_t i) { return points[i + 1] - points[i]; };
    const Vec2 chord = points[last] - points[first];
    double sum = 0;
    for (std::size_t i = std::max<std::size_t>(first, 1); i <= last && i + 1 < points.size(); ++i)
      sum += std::abs(turn(edge(i - 1), edge(i)));
    if (first > 0) sum -= std::abs(turn(edge(first - 1), chord));
    if (last + 1 < points.size()) sum -= std::abs(turn(chord, edge(last)));
    return sum;
  }

  bool stays_near(std::size_t first, std::size_t last, double reach) const {
    return std::all_of(&points[first], &points[last], [&](const Vec2& point) {
      return squared_distance(point, points[first], points[last]) <= reach * reach;
    });
  }
};

Rolled rolled(const Chain& chain, const Mesh& mesh, std::span<const std::uint8_t> seam,
              const MovableSeams& movable) {
  Rolled result{{Vec2{}}, std::vector<bool>(chain.size())};
  double heading = 0;
  for (std::size_t i = 1; i < chain.size(); ++i) {
    const Index side = movable.side(chain[i - 1], chain[i]);
    result.points.push_back(result.points.back() + mesh.length(side) * direction(heading));
    if (i + 1 == chain.size()) break;
    const double left = angle_after(mesh, seam, side);
    const double right = angle_after(mesh, seam, movable.side(chain[i + 1], chain[i]));
    heading += (right - left) / 2;
    result.is_pinned[i] = std::abs(2 * pi - left - right) > pinning_defect;
  }
  return result;
}

/// The stretches with the largest sum of gains that share no vertex.
void add_hooks(const Chain& chain, const Rolled& line, double unit, std::vector<Chain>& hooks) {
  std::vector<double> best(chain.size() + 1);  // Among the vertices before each.
  std::vector<std::size_t> start(chain.size());
  for (std::size_t last = 0; last < chain.size(); ++last) {
    best[last + 1] = best[last];
    start[last] = last;
    for (std::size_t inner = last; inner-- > 1 && !line.is_pinned[inner];) {
      const std::size_t first = inner - 1;
      if (norm(line.points[last] - line.points[first]) > longest_hook * unit) break;
      const double sum = best[first] + line.gain(first, last) - least_gain;
      if (sum > best[last + 1] && line.stays_near(first, last, furthest_move * unit)) {
        best[last + 1] = sum;
        start[last] = first;
      }
    }
  }
  for (std::size_t end = chain.size(); end > 0; end = start[end - 1]) {
    if (start[end - 1] < end - 1) hooks.emplace_back(&chain[start[end - 1]], chain.data() + end);
  }
}

}  // namespace

std::vector<Chain> find_hooks(const Seamed& seamed) {
  const MovableSeams movable(seamed);
  std::vector<Chain> hooks;
  for (const Chain& chain : movable.chains())
    add_hooks(chain, rolled(chain, seamed.mesh, seamed.seam, movable), seamed.unit, hooks);
  return hooks;
}

bool drop_hooks_at(std::span<const Vec3> points, const Mesh& mesh, std::vector<Chain>& hooks) {
  const auto is_near = [&](const Chain& hook) {
    const Vec3& first = mesh.positions[hook.front()];
    const Vec3& last = mesh.positions[hook.back()];
    return std::any_of(points.begin(), points.end(), [&](const Vec3& point) {
      return squared_distance(point, first, last) < dot(last - first, last - first) / 4;
    });
  };
  return std::erase_if(hooks, is_near) > 0;
}

}  // namespace seamline::cutting::limit
