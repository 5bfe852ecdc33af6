#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/mesh/defects.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include <seamline/geometry/plane/triangulation.hpp>
#include "support/layouts.h"

namespace seamline {
namespace {

using testing::DoubleNear;
using testing::Each;

Intrinsic intrinsic(const shapes::Model& model) {
  return intrinsic_of(split_into_charts(model.mesh(), {})[0], model.mesh());
}

TEST(Intrinsic, DelaunayFlipsKeepTheSurfaceAndLeaveNoNegativeWeight) {
  shapes::Model model = shapes::shaken(shapes::sphere(5), 1, {0.03, 0.03, 0.03});
  for (Vec3& p : model.positions) p[0] = 10 * p[0] + 3 * p[1];
  const Intrinsic before = intrinsic(model);
  const Intrinsic after = delaunay(before);
  const auto negative_weights = [](const Intrinsic& surface) {
    const std::vector<double> values = cotan_laplacian(surface).value;
    return std::count_if(values.begin(), values.end(), [](double x) { return x > 1e-6; }) -
           surface.vertex_count;
  };
  EXPECT_GT(negative_weights(before), 50U);
  EXPECT_EQ(negative_weights(after), 0U);
  EXPECT_THAT(angle_sums(after), testing::Pointwise(DoubleNear(1e-9), angle_sums(before)));
}

TEST(Parallel, LoopsFinishInsideACancelledTask) {
  tbb::task_group group;
  double sum = 0;
  group.run_and_wait([&] {
    group.cancel();
    sum = parallel_sum(100000, [](std::size_t) { return 1; });
  });
  EXPECT_EQ(sum, 100000);
}

TEST(Twins, PairOnlyTwoFacesThatAgree) {
  EXPECT_THAT(find_twins(std::vector<Triangle>{{0, 1, 2}, {1, 0, 3}}, 4),
              testing::ElementsAre(3, none, none, 0, none, none));
  EXPECT_THAT(find_twins(std::vector<Triangle>{{0, 1, 2}, {0, 1, 3}}, 4), Each(none));
  EXPECT_THAT(find_twins(std::vector<Triangle>{{0, 1, 2}, {1, 0, 3}, {1, 0, 4}}, 5), Each(none));
}

TEST(Charts, KnowTheirTopology) {
  EXPECT_EQ(split_into_charts(shapes::pretzel(3).mesh(), {})[0].genus(), 3);
  const shapes::Model bowtie{
      {{0, 0, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}, {-1, -1, 0}}, {{0, 1, 2}, {0, 3, 4}}, {}};
  EXPECT_EQ(split_into_charts(bowtie.mesh(), {}).size(), 2);
}

TEST(Defects, FindClosedPartsThatFaceInwards) {
  shapes::Model model = shapes::cube();
  EXPECT_TRUE(find_inside_out(model.mesh()).empty());
  for (Triangle& t : model.triangles) std::swap(t[0], t[1]);
  EXPECT_EQ(find_inside_out(model.mesh()).size(), 1);
  std::swap(model.triangles[0][0], model.triangles[0][1]);
  EXPECT_EQ(find_edge_defects(model.mesh()).reversed.size(), 3);
}

TEST(Operators, AnglesObeyGaussBonnet) {
  const std::vector<double> angles =
      angle_sums(intrinsic(shapes::shaken(shapes::pretzel(2), 1, {0.05, 0.05, 0.05})));
  EXPECT_NEAR(
      2 * pi * static_cast<double>(angles.size()) - std::accumulate(angles.begin(), angles.end(), 0.0),
      -4 * pi, 1e-9);
}

TEST(Operators, LaplacianGivesTheDirichletEnergy) {
  const shapes::Model model = shapes::disguised(shapes::urchin(5), 3, 1);
  const Chart chart = split_into_charts(model.mesh(), {})[0];
  const Intrinsic surface = intrinsic(model);
  const SymmetricMatrix laplacian = cotan_laplacian(surface);
  EXPECT_THAT(laplacian.times(std::vector<double>(laplacian.size(), 1)), Each(DoubleNear(0, 1e-12)));
  double energy = 0;  // Of the three coordinates together: twice the area.
  for (int k = 0; k < 3; ++k) {
    std::vector<double> x;
    for (const Index v : chart.vertices) x.push_back(model.positions[v][k]);
    energy += std::inner_product(x.begin(), x.end(), laplacian.times(x).begin(), 0.0);
  }
  const std::vector<double> areas = vertex_areas(surface, surface.triangles.size());
  EXPECT_NEAR(energy, 2 * std::accumulate(areas.begin(), areas.end(), 0.0), 1e-9);
}

TEST(Cholesky, SolvesLargeSystemsAlikeOnAnyThreads) {
  const shapes::Model model = shapes::hills(320);  // Large enough for every path that saves time.
  SymmetricMatrix matrix = cotan_laplacian(intrinsic(model));
  matrix.diagonal(0) += 1;
  std::vector<double> exact(matrix.size());
  for (std::size_t i = 0; i < exact.size(); ++i) exact[i] = std::sin(static_cast<double>(i));
  const std::vector<Index> rim = split_into_charts(model.mesh(), {})[0].loops[0].vertices;
  const auto solved = [&](int threads) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    std::vector<double> x = matrix.times(exact);
    tbb::task_arena(threads).execute([&] { Cholesky(matrix, rim).solve(x); });
    return x;
  };
  EXPECT_THAT(solved(1), testing::Pointwise(DoubleNear(1e-8), exact));
  EXPECT_TRUE(solved(1) == solved(3));
  matrix.diagonal(5) = -1;
  EXPECT_THROW(Cholesky{matrix}, std::runtime_error);
}

void expect_tiles(const std::vector<Vec2>& points, const std::vector<Triangle>& triangles, double area) {
  double sum = 0;
  for (const Triangle& t : triangles) {
    EXPECT_GT(orient(points[t[0]], points[t[1]], points[t[2]]), 1e-6);
    sum += orient(points[t[0]], points[t[1]], points[t[2]]) / 2;
  }
  EXPECT_NEAR(sum, area, 1e-9);
}

TEST(Triangulation, TakesConcaveAndKeyholePolygonsFromAnyStart) {
  const std::vector<Vec2> comb{{0, 0}, {1, 0}, {2, 0}, {5, 0}, {5, 3}, {4, 3}, {4, 1},
                               {3, 1}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}};
  const std::vector<Vec2> keyhole{{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0},
                                  {1, 1}, {1, 3}, {3, 3}, {3, 1}, {1, 1}};
  for (auto [polygon, area] : {std::pair(comb, 11.0), std::pair(keyhole, 12.0)}) {
    for (std::size_t start = 0; start < polygon.size(); ++start) {
      std::rotate(polygon.begin(), polygon.begin() + 1, polygon.end());
      expect_tiles(polygon, triangulate(polygon), area);
    }
  }
}

TEST(Triangulation, FillsALargeHoleWithGradedTriangles) {
  std::vector<Vec2> points(200);
  for (int i = 0; i < 200; ++i) points[i] = direction(2 * pi * i / 200);
  const double area = signed_area(points);
  const std::vector<Triangle> triangles = triangulate_evenly(points);
  expect_tiles(points, triangles, area);
  EXPECT_THAT(points.size(), testing::AllOf(testing::Gt(250), testing::Lt(1200)));
}

TEST(Polygons, HullAndSimplicity) {
  EXPECT_EQ(convex_hull({{0, 0}, {2, 2}, {1, 0}, {1, 1}, {2, 0}, {0, 2}, {0, 0}}),
            (std::vector<Vec2>{{0, 0}, {2, 0}, {2, 2}, {0, 2}}));
  EXPECT_TRUE(is_simple(std::vector<Vec2>{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 1}}));
  EXPECT_FALSE(is_simple(std::vector<Vec2>{{0, 0}, {2, 0}, {0, 1}, {1, 1}}));
}

}  // namespace
}  // namespace seamline
