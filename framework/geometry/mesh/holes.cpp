#include <seamline/geometry/mesh/holes.hpp>

#include <seamline/geometry/base/ties.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include <seamline/geometry/plane/triangulation.hpp>

namespace seamline {
namespace {

double sum_of(std::span<const double> values) { return std::accumulate(values.begin(), values.end(), 0.0); }

/// The hole as a simple polygon. Where its own angles give none, as for a crack, it is rounded until they do.
std::vector<Vec2> flat_hole(std::span<const double> lengths, std::span<const double> turning) {
  const std::vector<double> weights = dual_lengths(lengths);
  const double perimeter = sum_of(lengths);
  const double total = sum_of(turning);
  std::vector<Bend> bends(weights.size());
  for (std::size_t i = 0; i < bends.size(); ++i) bends[i] = {i, bends.size(), weights[i]};
  for (const double rounding : {0.0, 1e-4, 1e-2, 0.1, 0.3, 0.6, 1.0}) {
    std::vector<double> angles(turning.size());
    for (std::size_t i = 0; i < angles.size(); ++i) {
      angles[i] = (1 - rounding) * turning[i] + (2 * pi - (1 - rounding) * total) * weights[i] / perimeter;
    }
    std::vector<Vec2> polygon = close_by_bending(lengths, std::move(angles), bends);
    if (signed_area(polygon) > 1e-9 * perimeter * perimeter && is_simple(polygon)) return polygon;
  }
  std::vector<Vec2> circle;
  double along = 0;
  for (const double length : lengths) {
    circle.push_back(perimeter / (2 * pi) * direction(2 * pi * along / perimeter));
    along += length;
  }
  return circle;
}

void fill_hole(Intrinsic& surface, const Loop& loop, std::span<const double> angles) {
  const std::size_t n = loop.size();
  std::vector<Index> vertices;
  std::vector<double> lengths;
  std::vector<double> turning;
  for (std::size_t i = n; i-- > 0;) {  // Backwards, with the hole on the left.
    vertices.push_back(loop.vertices[(i + 1) % n]);
    lengths.push_back(surface.length(loop.sides[i]));
    turning.push_back(angles[vertices.back()] - pi);
  }
  if (n < 3) return;
  std::vector<Vec2> points = flat_hole(lengths, turning);
  const std::vector<Triangle> triangles = triangulate_evenly(points);
  while (vertices.size() < points.size()) vertices.push_back(static_cast<Index>(surface.vertex_count++));
  for (const Triangle& t : triangles) {
    const Vec3 l{norm(points[t[1]] - points[t[0]]), norm(points[t[2]] - points[t[1]]),
                 norm(points[t[0]] - points[t[2]])};
    surface.triangles.push_back({vertices[t[0]], vertices[t[1]], vertices[t[2]]});
    surface.lengths.push_back(fattened(l, 1e-12 * (l[0] + l[1] + l[2])));
  }
}

}  // namespace

std::size_t outer_loop(const Chart& chart, const Intrinsic& surface) {
  if (chart.loops.size() == 1) return 0;
  const std::vector<double> angles = angle_sums(surface);
  std::vector<double> scores;
  for (const Loop& loop : chart.loops) {
    double length = 0;
    double turning = 2 * pi;  // So that a flat hole comes to 0, and a flat outline to two turns.
    for (std::size_t i = 0; i < loop.size(); ++i) {
      length += surface.length(loop.sides[i]);
      turning += pi - angles[loop.vertices[i]];
    }
    length *= 1 + tie_break(scores.size());
    // A loop with a slit cannot be filled, and it is what a cutter leaves as the outline.
    scores.push_back(length * (loop.has_slit() ? 2 * std::max(turning, 4 * pi) : std::max(turning, 0.01)));
  }
  return std::max_element(scores.begin(), scores.end()) - scores.begin();
}

void fill_holes(Intrinsic& surface, const Chart& chart, std::span<const std::size_t> loops) {
  if (loops.empty()) return;
  const std::vector<double> angles = angle_sums(surface);
  for (const std::size_t loop : loops) fill_hole(surface, chart.loops[loop], angles);
}

}  // namespace seamline
