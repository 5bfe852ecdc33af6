#include "flatten/spring/embedding.h"

#include "geometry/holes.h"
#include "geometry/poisson.h"

namespace seamline {
namespace {

/// Per vertex: its neighbour on a way to the rim by the fewest edges. Those of the rim are their own.
std::vector<Index> ways_out(const SymmetricMatrix& edges, std::vector<Index> queue) {
  std::vector<std::vector<Index>> neighbours(edges.size());
  for (Index j = 0; j < edges.size(); ++j) {
    for (int k = edges.start[j]; k + 1 < edges.start[j + 1]; ++k) {
      neighbours[j].push_back(edges.row[k]);
      neighbours[edges.row[k]].push_back(j);
    }
  }
  std::vector<Index> way(edges.size(), none);
  for (const Index v : queue) way[v] = v;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const Index v : neighbours[queue[i]]) {
      if (way[v] != none) continue;
      way[v] = queue[i];
      queue.push_back(v);
    }
  }
  return way;
}

/// The edges of the ways out weigh 1, and all others `slack`.
void weigh(SymmetricMatrix& laplacian, std::span<const Index> way, double slack) {
  for (Index j = 0; j < laplacian.size(); ++j) {
    laplacian.diagonal(j) = 0;
    for (int k = laplacian.start[j]; k + 1 < laplacian.start[j + 1]; ++k) {
      const Index i = laplacian.row[k];
      const double weight = way[i] == j || way[j] == i ? 1 : slack;
      laplacian.value[k] = -weight;
      laplacian.diagonal(i) += weight;
      laplacian.diagonal(j) += weight;
    }
  }
}

double least_area_share(const Intrinsic& surface, std::span<const Vec2> points) {
  double least = infinity;
  for (std::size_t f = 0; f < surface.triangles.size(); ++f) {
    const Triangle& t = surface.triangles[f];
    least = std::min(
        least, orient(points[t[0]], points[t[1]], points[t[2]]) / (2 * triangle_area(surface.lengths[f])));
  }
  return least;
}

}  // namespace

std::vector<Vec2> embed_in_circle(const Chart& chart, const Intrinsic& surface) {
  const std::size_t outer = outer_loop(chart, surface);
  std::vector<std::size_t> holes(chart.loops.size());
  std::iota(holes.begin(), holes.end(), 0);
  std::erase(holes, outer);
  Intrinsic filled = surface;
  fill_holes(filled, chart, holes);

  const Loop& rim = chart.loops[outer];
  double area = 0;
  for (const Vec3& lengths : surface.lengths) area += triangle_area(lengths);
  std::vector<double> along{0};
  for (const Index side : rim.sides) along.push_back(along.back() + surface.length(side));
  std::array<std::vector<double>, 2> circle;
  for (std::size_t i = 0; i < rim.size(); ++i) {
    const Vec2 point = std::sqrt(area / pi) * direction(2 * pi * along[i] / along.back());
    for (const int axis : {0, 1}) circle[axis].push_back(point[axis]);
  }

  // Equal weights shrink a limb exponentially along its length. Ways out that pull harder hold it open.
  constexpr double roomy = 1e-4;
  SymmetricMatrix laplacian = cotan_laplacian(filled);
  const std::vector<Index> way = ways_out(laplacian, rim.vertices);
  std::vector<Vec2> best;
  double best_share = 0;
  for (double slack = 1; slack > 1e-7 && best_share < roomy; slack /= 30) {
    weigh(laplacian, way, slack);
    const DirichletSolver solver(laplacian, rim.vertices);
    const std::vector<double> x = solver.extend(laplacian, circle[0]);
    const std::vector<double> y = solver.extend(laplacian, circle[1]);
    std::vector<Vec2> points(surface.vertex_count);
    for (std::size_t v = 0; v < points.size(); ++v) points[v] = {x[v], y[v]};
    if (const double share = least_area_share(surface, points); share > best_share) {
      best_share = share;
      best = std::move(points);
    }
  }
  return best;
}

}  // namespace seamline
