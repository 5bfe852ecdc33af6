#include "flatten/spring/embedding.h"

#include "geometry/holes.h"
#include "geometry/poisson.h"

namespace seamline {
namespace {

/// Of the graph: each edge weighs 1.
SymmetricMatrix uniform_laplacian(const Intrinsic& surface) {
  SymmetricMatrix laplacian = cotan_laplacian(surface);
  for (Index j = 0; j < laplacian.size(); ++j) {
    laplacian.diagonal(j) = 0;
    for (int k = laplacian.start[j]; k + 1 < laplacian.start[j + 1]; ++k) {
      laplacian.value[k] = -1;
      ++laplacian.diagonal(laplacian.row[k]);
      ++laplacian.diagonal(j);
    }
  }
  return laplacian;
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

  const SymmetricMatrix laplacian = uniform_laplacian(filled);
  const DirichletSolver solver(laplacian, rim.vertices);
  const std::vector<double> x = solver.extend(laplacian, circle[0]);
  const std::vector<double> y = solver.extend(laplacian, circle[1]);
  std::vector<Vec2> points(surface.vertex_count);
  for (std::size_t v = 0; v < points.size(); ++v) points[v] = {x[v], y[v]};
  const auto collapses = [&](const Triangle& t) {
    return orient(points[t[0]], points[t[1]], points[t[2]]) <= 0;
  };
  if (std::ranges::any_of(surface.triangles, collapses)) points.clear();
  return points;
}

}  // namespace seamline
