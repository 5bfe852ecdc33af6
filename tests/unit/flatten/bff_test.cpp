// The closed-form values of Boundary First Flattening, and its boundary data.
#include <seamline/geometry/plane/polygon.hpp>
#include "flatten/bff/boundary_data.h"
#include "flatten/bff/closing.h"
#include "support/layouts.h"

namespace seamline {
namespace {

using Method = BoundaryOperator::Method;
using testing::DoubleNear;
using testing::Each;
using testing::Pointwise;

struct Disk {
  explicit Disk(const shapes::Model& model, Method method = Method::automatic)
      : chart(split_into_charts(model.mesh(), {})[0]),
        surface(intrinsic_of(chart, model.mesh())),
        map(surface, rim(), lengths(), method) {}

  const std::vector<Index>& rim() const { return chart.loops[0].vertices; }

  std::vector<double> lengths() const {
    std::vector<double> all;
    for (const Index side : chart.loops[0].sides) all.push_back(surface.length(side));
    return all;
  }

  /// The automatic map.
  std::vector<Vec2> points(Extension extension) const {
    return map.extend(close_curve(map.lengths(), map.lengths(), map.automatic_turning()), extension);
  }

  /// u at the model's first vertex, with u = 0 on the rim.
  double scale_at_pole() const {
    std::vector<double> u = angle_sums(surface);
    for (double& angle : u) angle -= 2 * pi;
    DirichletSolver(cotan_laplacian(surface), rim()).solve(u);
    return u[std::find(chart.vertices.begin(), chart.vertices.end(), 0) - chart.vertices.begin()];
  }

  Chart chart;
  Intrinsic surface;
  ConformalDisk map;
};

/// The largest distance left after the best turn and shift, which cannot mirror or scale.
double rigid_distance(std::vector<Vec2> a, std::vector<Vec2> b) {
  for (auto* points : {&a, &b}) {
    Vec2 mean{};
    for (const Vec2& p : *points) mean += (1.0 / static_cast<double>(points->size())) * p;
    for (Vec2& p : *points) p = p - mean;
  }
  Vec2 axis{};
  for (std::size_t i = 0; i < a.size(); ++i) axis += in_frame(a[i], b[i]);
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    largest = std::max(largest, norm(in_frame(a[i], (1 / norm(axis)) * axis) - b[i]));
  return largest;
}

class BothMethods : public testing::TestWithParam<Method> {};
INSTANTIATE_TEST_SUITE_P(Bff, BothMethods,
                         testing::Values(Method::one_factorization, Method::two_factorizations),
                         [](const auto& test) {
                           return test.param == Method::one_factorization ? "one" : "two";
                         });

TEST_P(BothMethods, AnyScalesTurnOnceAndComeBack) {
  for (const int cells : {3, 10, 70}) {  // Dense, simplicial and supernodal.
    const Disk disk(shapes::disguised(shapes::hills(cells), 1, 40), GetParam());
    std::vector<double> scales(disk.map.size());
    for (const double amount : {0.0, 0.3}) {
      for (std::size_t i = 0; i < scales.size(); ++i)
        scales[i] = amount * std::sin(4 * pi * static_cast<double>(i) / static_cast<double>(scales.size()));
      const std::vector<double> turning = disk.map.turning_for(scales);
      EXPECT_NEAR(std::accumulate(turning.begin(), turning.end(), 0.0), 2 * pi, 1e-10);
      EXPECT_THAT(disk.map.scales_for(turning), Pointwise(DoubleNear(1e-10), scales));
    }
  }
}

TEST_P(BothMethods, PlanarMeshComesBackUnchanged) {
  const shapes::Model model = shapes::shaken(shapes::flat_sheet(9, 6), 3, {0.25, 0.25, 0});
  const Disk disk(model, GetParam());
  std::vector<Vec2> input;
  for (const Index v : disk.chart.vertices) input.push_back({model.positions[v][0], model.positions[v][1]});
  EXPECT_LT(rigid_distance(disk.points(Extension::holomorphic), input), 1e-10);
  EXPECT_LT(rigid_distance(disk.points(Extension::harmonic), input), 1e-10);
}

TEST_P(BothMethods, HemisphereBecomesItsStereographicProjection) {
  const shapes::Model model = shapes::cap(16, pi / 2);
  ASSERT_EQ(model.positions.size(), 817);
  const Disk disk(model, GetParam());
  std::vector<Vec2> exact;
  for (const Index v : disk.chart.vertices)
    exact.push_back((1 / (1 + model.positions[v][2])) * Vec2{model.positions[v][0], model.positions[v][1]});
  EXPECT_LT(rigid_distance(disk.points(Extension::holomorphic), exact), 2e-3);
  const std::vector<Vec2> points = disk.points(Extension::harmonic);
  EXPECT_LT(rigid_distance(points, exact), 4e-4);
  Vec2 centre{};
  for (const Index v : disk.rim()) centre += (1.0 / 96) * points[v];
  for (const Index v : disk.rim()) EXPECT_NEAR(norm(points[v] - centre), 1, 1e-4);
}

TEST(Bff, PoleOfHemisphereShrinksByHalf) {
  EXPECT_NEAR(Disk(shapes::cap(16, pi / 2)).scale_at_pole(), -std::log(2), 1e-3);
  EXPECT_NEAR(Disk(shapes::cap(32, pi / 2)).scale_at_pole(), -std::log(2), 2e-4);
}

TEST_P(BothMethods, HalfOctahedronBecomesASquare) {
  const Disk disk(shapes::half_octahedron(), GetParam());
  EXPECT_NEAR(disk.scale_at_pole(), -pi * std::sqrt(3) / 6, 1e-12);
  const std::vector<double> angles = angle_sums(disk.surface);
  for (const Index v : disk.rim()) EXPECT_NEAR(pi - angles[v], pi / 3, 1e-12);
  EXPECT_THAT(disk.map.automatic_turning(), Each(DoubleNear(pi / 2, 1e-12)));
  EXPECT_LT(rigid_distance(disk.points(Extension::harmonic), {{0, 0}, {1, 0}, {0, 1}, {-1, 0}, {0, -1}}),
            1e-12);
}

TEST(Bff, OneFactorizationUnlessTheBoundaryIsMostOfTheMesh) {
  EXPECT_EQ(Bff(shapes::hills(60).mesh(), {}).factorizations(), 1);
  const shapes::Model strip = shapes::flat_sheet(2000, 2);
  EXPECT_EQ(Bff(strip.mesh(), {}).factorizations(), 2);
  EXPECT_LT(lay_out(strip).measures.at("strain_max_pct"), 1e-4);
}

TEST(Bff, HolomorphicExtensionHasTheSmallerAngleError) {
  BffOptions harmonic;
  harmonic.extension = ExtensionRule::harmonic;
  const shapes::Model model = shapes::hills(10);
  EXPECT_LT(lay_out(model).measures.at("angle_error"), lay_out(model, harmonic).measures.at("angle_error"));
}

TEST(Bff, AngleErrorHalvesWithTheEdgeLength) {
  const double coarse = lay_out(shapes::hills(20)).measures.at("angle_error") - 1;
  const double fine = lay_out(shapes::hills(40)).measures.at("angle_error") - 1;
  EXPECT_NEAR(coarse / fine, 2, 0.2);
}

TEST(Bff, ClosingKeepsAnglesAndPartners) {
  const std::vector<double> turning{1.2, 1.4, 1.1, 1.3, 2 * pi - 5};
  const std::vector<double> wanted{1, 1.2, 0.9, 1, 1.1};
  const std::vector<Vec2> polygon =
      close_curve(wanted, wanted, turning, std::vector<Index>{3, none, none, 0, none});
  EXPECT_THAT(turning_angles(polygon), Pointwise(DoubleNear(1e-12), turning));
  EXPECT_NEAR(side_lengths(polygon)[0], side_lengths(polygon)[3], 1e-8);
}

TEST(Bff, ClosingNeverMakesASideNegative) {
  const std::vector<double> turning(4, pi / 2);
  const std::vector<Vec2> polygon =
      close_curve(std::vector<double>(4, 1), std::vector<double>{100, 1, 0.01, 1}, turning);
  EXPECT_THAT(turning_angles(polygon), Pointwise(DoubleNear(1e-9), turning));
}

TEST(Bff, SplinePassesThroughItsHandlesSmoothly) {
  const std::vector<double> lengths(60, 0.5);
  const std::vector<double> values = spline_through({{5, 1}, {25, -1}, {45, 0.5}}, lengths);
  EXPECT_EQ(values[5], 1);
  EXPECT_EQ(values[25], -1);
  for (std::size_t i = 0; i < 60; ++i)
    EXPECT_NEAR(values[i], (values[(i + 59) % 60] + values[(i + 1) % 60]) / 2, 0.02);
  EXPECT_THAT(spline_through({{7, 2}}, lengths), Each(DoubleNear(2, 1e-12)));
}

TEST(Bff, LengthsOfAKnownMapGiveThatMap) {
  const shapes::Model model = shapes::sheet(24, 24, [](double s, double t) { return Vec3{s, t, 0}; });
  std::vector<Vec2> exact;  // exp(z)
  for (const Vec3& p : model.positions) exact.push_back(std::exp(p[0]) * direction(p[1]));
  BffOptions options;
  const Mesh mesh = model.mesh();
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const Index from = tail(mesh.triangles, side);
    if (mesh.twin[side] == none)
      options.lengths[from + 1] = norm(exact[head(mesh.triangles, side)] - exact[from]);
  }
  const Flattening flat = Bff(mesh, {}).flatten({}, options);
  EXPECT_LT(flat.length_error, 5e-3);
  EXPECT_LT(rigid_distance(flat_points(model, flat.uv), exact), 0.01);
}

TEST(Bff, OneScaleHandleScalesEverything) {
  BffOptions options;
  options.scales = {{1, 3}};
  const Measures measures = lay_out(shapes::flat_sheet(4, 3), options).measures;
  EXPECT_NEAR(measures.at("scale"), 3, 1e-10);
  EXPECT_LT(measures.at("strain_max_pct"), 1e-8);
}

TEST(Bff, GivenAnglesAreExactBetweenCurvedSides) {
  const shapes::Model model = shapes::cap(10, 1);
  BffOptions options;
  options.angles = {{280, 1.5}, {310, 1.0}};
  const Layout layout = lay_out(model, options);
  const std::vector<double> angles = flat_angles(model, layout.uv);
  EXPECT_NEAR(angles[279], pi - 1.5, 1e-10);
  EXPECT_NEAR(angles[309], pi - 1.0, 1e-10);
  EXPECT_LT(angles[295], pi - 0.01);
  expect_one_valid_piece(layout.measures);
}

TEST(Bff, BendsCurveTheOutlineWhereTheyStand) {
  const shapes::Model model = shapes::cap(10, 1);
  BffOptions options;
  options.bends = {{280, 2}, {295, -2}, {310, 2}, {325, -2}};
  const std::vector<double> angles = flat_angles(model, lay_out(model, options).uv);
  EXPECT_NEAR(angles[294] - angles[279], 4.0 / 60, 0.01);
}

TEST(Bff, RefusesWhatIsNoDiskAndVerticesInside) {
  EXPECT_THAT([] { Bff(shapes::torus(8, 6).mesh(), {}); }, refuses_with("genus 1, 0 boundary loops"));
  BffOptions options;
  options.angles = {{1, 1}};
  EXPECT_THAT([&] { lay_out(shapes::cap(3, 1), options); }, refuses_with("vertex 1 is not on the outline"));
}

TEST(Bff, FacesWithoutAreaDoNoHarm) {
  shapes::Model model = shapes::flat_sheet(6, 6);
  model.positions[16] = model.positions[17];                                // An edge of no length.
  model.positions[31] = 0.5 * (model.positions[32] + model.positions[39]);  // A vertex on an edge.
  const Measures measures = lay_out(model).measures;
  expect_one_valid_piece(measures);
  EXPECT_LT(measures.at("strain_max_pct"), 0.1);
}

}  // namespace
}  // namespace seamline
