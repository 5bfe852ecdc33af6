#include "flatten/tools/tutte.h"

#include "flatten/tools/system.h"

namespace seamline {
namespace {

/// A harmonic map shrinks a limb exponentially along its length. Weights that fall by these logarithms
/// with each edge from the outline, and once more for an edge around the limb, pull it open.
constexpr std::array fadings{0.0, 0.1, 0.4, 1.5, 4.0};
/// The logarithm of a weight that is still far from underflow.
constexpr double faintest = -600;
/// Cotangent weights must be positive here. Equal ones would twist a limb whose diagonals all lean one way.
constexpr double least_weight = 0.003;

double weight_of(const Chart& chart, const TutteShape& shape, Index side) {
  const Index twin = chart.twin[side];
  const double sum = shape.cotangents[side] + (twin != none ? shape.cotangents[twin] : 0);
  return std::clamp(sum, least_weight, 1 / least_weight);
}

/// Per vertex, in edges from the rim.
std::vector<Index> depths(std::size_t size, std::span<const Edge> edges, std::vector<Index> queue) {
  std::vector<std::vector<Index>> neighbours(size);
  for (const auto& [a, b] : edges) {
    neighbours[a].push_back(b);
    neighbours[b].push_back(a);
  }
  std::vector<Index> depth(size, none);
  for (const Index v : queue) depth[v] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const Index v : neighbours[queue[next]]) {
      if (depth[v] != none) continue;
      depth[v] = depth[queue[next]] + 1;
      queue.push_back(v);
    }
  }
  return depth;
}

/// Half by length and half by number, so that no side is too short to bend.
std::vector<Vec2> on_circle(const Loop& rim, const TutteShape& shape, std::size_t size) {
  double length = 0;
  for (const Index side : rim.sides) length += shape.lengths[side];
  std::vector<Vec2> points(size);
  double angle = 0;
  for (std::size_t i = 0; i < rim.size(); ++i) {
    points[rim.vertices[i]] = std::sqrt(shape.area / pi) * direction(angle);
    angle += pi * (shape.lengths[rim.sides[i]] / length + 1 / static_cast<double>(rim.size()));
  }
  return points;
}

}  // namespace

std::vector<Vec2> tutte_embedding(const Chart& chart, const TutteShape& shape, std::size_t outer,
                                  const RateLayout& rate) {
  std::vector<Edge> edges;
  std::vector<double> weights;
  for (Index side = 0; side < chart.twin.size(); ++side) {
    if (side > chart.twin[side]) continue;
    edges.push_back({tail(chart.triangles, side), head(chart.triangles, side)});
    weights.push_back(weight_of(chart, shape, side));
  }
  auto size = static_cast<Index>(chart.vertices.size());
  for (std::size_t l = 0; l < chart.loops.size(); ++l) {
    if (l == outer) continue;
    for (const Index v : chart.loops[l].vertices) edges.push_back({v, size});  // A hub closes the hole.
    ++size;
  }
  weights.resize(edges.size(), 1);
  const std::vector<Index> depth = depths(size, edges, chart.loops[outer].vertices);
  const double deepest = std::ranges::max(depth) + 1;
  const std::vector<Vec2> circle = on_circle(chart.loops[outer], shape, size);

  System<double> system(size, edges);
  std::vector<Vec2> best;
  double least = infinity;
  for (const double fading : fadings) {
    system.clear();
    std::vector<Vec2> points = circle;
    for (const Index v : chart.loops[outer].vertices) system.diagonal(v) = 1;
    for (std::size_t e = 0; e < edges.size(); ++e) {
      const auto [a, b] = edges[e];
      const double level = (depth[a] + depth[b]) / 2.0;
      const double weight = weights[e] * std::exp(std::max(-fading, faintest / deepest) * level -
                                                  (depth[a] == depth[b] ? fading : 0));
      if (depth[a] > 0 && depth[b] > 0) system.add(a, b, -weight);
      for (const auto& [own, other] : {Edge{a, b}, Edge{b, a}}) {
        if (depth[own] == 0) continue;
        system.diagonal(own) += weight;
        points[own] += weight * circle[other];
      }
    }
    if (!system.factorize()) continue;
    system.solve(points);
    points.resize(chart.vertices.size());
    const double excess = rate(points);
    if (excess < least) {
      least = excess;
      best = std::move(points);
    }
  }
  return best;
}

}  // namespace seamline
