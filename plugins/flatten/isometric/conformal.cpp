#include "flatten/isometric/conformal.h"

namespace seamline::isometric {
namespace {

/// How often the faces that flip get more weight. Those that still do then are beyond this help.
constexpr int most_reweightings = 4;
/// Share of the area that a face should have. Those nearly flipped would be the next.
constexpr double crushed_share = 0.2;

/// With a weight per face, or none. Vertices that are `held` stay at 0 if their sources are.
bool factorize_laplacian(System<double>& system, const Membrane& membrane, std::span<const double> weights,
                         std::span<const std::uint8_t> held) {
  system.clear();
  for (std::size_t f = 0; f < membrane.faces.size(); ++f) {
    const Face& face = membrane.faces[f];
    const double weight = 4 * face.area * (weights.empty() ? 1 : weights[f]);
    const std::array<Vec2, 3> slopes{face.slope(0), face.slope(1), face.slope(2)};
    for (int k = 0, before = 2; k < 3; before = k++) {
      const Index a = face.corners[before];
      const Index b = face.corners[k];
      system.diagonal(b) += weight * dot(slopes[k], slopes[k]);
      if (held.empty() || held[a] + held[b] == 0) system.add(a, b, weight * dot(slopes[before], slopes[k]));
    }
  }
  if (held.empty()) {
    const auto heaviest = std::ranges::max_element(weights) - weights.begin();
    system.diagonal(membrane.faces[heaviest].corners[0]) *= 2;
  }
  return system.factorize();
}

/// Minus the curvature that each vertex has to lose, in the first of two columns. A hole's rim loses evenly
/// what keeps it from closing.
std::vector<Vec2> curvature_sources(const Chart& chart, const Membrane& membrane, std::size_t outer) {
  std::vector<Vec2> sources(membrane.vertex_count, {-2 * pi, 0});
  for (const Face& face : membrane.faces) {
    const double first = pi / 2 + std::atan(8 * face.area * dot(face.slope(1), face.slope(2)));
    const double second = pi / 2 + std::atan(8 * face.area * dot(face.slope(2), face.slope(0)));
    sources[face.corners[0]][0] += first;
    sources[face.corners[1]][0] += second;
    sources[face.corners[2]][0] += pi - first - second;
  }
  for (std::size_t l = 0; l < chart.loops.size(); ++l) {
    const Loop& loop = chart.loops[l];
    double total = -2 * pi;
    double length = 0;
    for (std::size_t i = 0; i < loop.size(); ++i) {
      total += sources[loop.vertices[i]][0] + pi;
      length += membrane.length(loop.sides[i]);
    }
    for (std::size_t i = 0; i < loop.size(); ++i)
      sources[loop.vertices[i]][0] = l == outer ? 0 : total * membrane.length(loop.sides[i]) / length;
  }
  return sources;
}

/// Per face, the map's complex derivative. Its argument is conjugate to the log scale u, and is summed over a
/// tree of faces by way of the edges' midpoints.
std::vector<Vec2> derivatives(const Chart& chart, const Membrane& membrane, std::span<const Vec2> u) {
  const auto turning = [&](Index side) {  // From the face's centre to the side's middle.
    const Face& face = membrane.faces[side / 3];
    const auto at = [&](int k) { return u[face.corners[k]][0]; };
    const Vec2 slope = (at(1) - at(0)) * face.slopes[0] + (at(2) - at(0)) * face.slopes[1];
    return cross(slope, face.side((side + 2) % 3) - face.side((side + 1) % 3)) / 3;
  };
  std::vector<Vec2> result(membrane.faces.size());
  std::vector<Index> queue{0};
  queue.reserve(result.size());
  result[0] = {1, 0};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Index f = queue[next];
    for (Index side = 3 * f; side < 3 * f + 3; ++side) {
      const Index twin = chart.twin[side];
      if (twin == none || result[twin / 3] != Vec2{}) continue;
      const Vec2 hinge =
          product(membrane.faces[f].side(side % 3), conjugate(membrane.faces[twin / 3].side(twin % 3)));
      result[twin / 3] =
          product(product(result[f], (-1 / norm(hinge)) * hinge), direction(turning(side) - turning(twin)));
      queue.push_back(twin / 3);
    }
  }
  for (std::size_t f = 0; f < result.size(); ++f) {
    const Triangle& t = membrane.faces[f].corners;
    result[f] = std::exp((u[t[0]][0] + u[t[1]][0] + u[t[2]][0]) / 3) * result[f];
  }
  return result;
}

/// The layout whose faces come nearest to these derivatives.
std::vector<Vec2> integrate(const System<double>& laplacian, const Membrane& membrane,
                            std::span<const Vec2> wanted, std::span<const double> weights) {
  std::vector<Vec2> points(membrane.vertex_count);
  for (std::size_t f = 0; f < wanted.size(); ++f) {
    const Face& face = membrane.faces[f];
    if (!face.is_slack)
      face.spread({2 * face.area * (weights.empty() ? 1 : weights[f]) * wanted[f], {}}, points);
  }
  laplacian.solve(points);
  return points;
}

/// Weighs errors by the size that a face should have, and then the more the longer it stays crushed.
std::vector<Vec2> integrate_against_flips(System<double>& system, const Membrane& membrane,
                                          std::span<const Vec2> wanted, const Effort& effort) {
  std::vector<double> weights(wanted.size());
  for (std::size_t f = 0; f < wanted.size(); ++f) weights[f] = 1 / dot(wanted[f], wanted[f]);
  std::vector<Vec2> points;
  for (int round = 0; round < most_reweightings; ++round) {
    effort.poll();
    if (!factorize_laplacian(system, membrane, weights, {})) break;
    points = integrate(system, membrane, wanted, weights);
    if (membrane.excess(points) < infinity) break;
    for (std::size_t f = 0; f < wanted.size(); ++f) {
      const Face& face = membrane.faces[f];
      if (!face.is_slack && face.jacobian(points).determinant() < crushed_share * dot(wanted[f], wanted[f]))
        weights[f] *= 4;
    }
  }
  return points;
}

}  // namespace

ConformalStart conformal_start(const Chart& chart, const Membrane& membrane, std::size_t outer,
                               const Effort& effort) {
  System<double> system(membrane.vertex_count, membrane.edges);
  std::vector<std::uint8_t> held(membrane.vertex_count);
  for (const Index v : chart.loops[outer].vertices) held[v] = 1;
  if (!factorize_laplacian(system, membrane, {}, held)) return {};
  effort.poll();
  std::vector<Vec2> u = curvature_sources(chart, membrane, outer);
  system.solve(u);
  const std::vector<Vec2> wanted = derivatives(chart, membrane, u);

  if (!factorize_laplacian(system, membrane, {}, {})) return {};
  std::vector<Vec2> points = integrate(system, membrane, wanted, {});
  if (!(membrane.excess(points) < infinity)) {
    points = integrate_against_flips(system, membrane, wanted, effort);
    if (!factorize_laplacian(system, membrane, {}, {})) return {std::move(points), {}};
  }
  return {std::move(points), std::move(system)};
}

}  // namespace seamline::isometric
