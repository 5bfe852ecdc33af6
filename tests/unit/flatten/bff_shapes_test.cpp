// Outlines of a given shape, and the sphere.
#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "flatten/bff/curve_file.h"
#include "flatten/bff/sphere.h"
#include "support/layouts.h"

namespace seamline {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

BffOptions with_shape(OutlineShape shape) {
  BffOptions options;
  options.shape = shape;
  return options;
}

std::vector<Vec2> outline_of(const shapes::Model& model, const Layout& layout) {
  const Chart chart = split_into_charts(model.mesh(), layout.cuts.seam)[0];
  std::vector<Vec2> outline;
  for (const Index side : chart.loops[0].sides) outline.push_back(layout.uv[chart.mesh_side(side)]);
  return outline;
}

std::vector<double> corners_of(const std::vector<Vec2>& outline) {
  std::vector<double> turning = turning_angles(outline);
  std::erase_if(turning, [](double angle) { return std::abs(angle) < 1e-8; });
  return turning;
}

TEST(Shapes, RectangleFindsTheCornersOfASheet) {
  const shapes::Model model = shapes::disguised(shapes::flat_sheet(12, 5), 4, 1);
  const Layout layout = lay_out(model, with_shape(OutlineShape::rectangle));
  EXPECT_LT(layout.measures.at("strain_max_pct"), 1e-8);
}

TEST(Shapes, RectangleWithEvenCornersOnACapIsASquare) {
  const shapes::Model model = shapes::cap(12, 1.2);
  BffOptions options = with_shape(OutlineShape::rectangle);
  for (const int k : {0, 1, 2, 3}) options.corners[398 + 18 * k] = 0;
  const Layout layout = lay_out(model, options);
  const auto right = DoubleNear(pi / 2, 1e-10);
  EXPECT_THAT(corners_of(outline_of(model, layout)), ElementsAre(right, right, right, right));
  const std::vector<Vec2> points = flat_points(model, layout.uv);
  EXPECT_NEAR(norm(points[415] - points[397]) / norm(points[433] - points[415]), 1, 0.02);
  expect_one_valid_piece(layout.measures);
}

TEST(Shapes, PolygonHasItsSidesOrItsAngles) {
  const shapes::Model model = shapes::cap(12, 1.2);
  BffOptions options = with_shape(OutlineShape::polygon);
  options.sides = 5;
  EXPECT_THAT(corners_of(outline_of(model, lay_out(model, options))),
              testing::AllOf(testing::SizeIs(5), testing::Each(DoubleNear(2 * pi / 5, 1e-10))));
  options.angles = {{400, pi / 2}, {424, 0.75 * pi}, {448, 0.75 * pi}};
  EXPECT_NEAR(flat_angles(model, lay_out(model, options).uv)[399], pi / 2, 1e-10);
  options.angles[400] = 1;
  EXPECT_THAT([&] { lay_out(model, options); }, refuses_with("must turn by 360deg"));
}

TEST(Shapes, DiskIsTheUnitDisk) {
  const shapes::Model model = shapes::hills(30);
  BffOptions options = with_shape(OutlineShape::disk);
  options.scale = ScaleRule::boundary;
  for (const bool polish : {false, true}) {
    options.fitting.polish = polish;
    const Layout layout = lay_out(model, options);
    for (const Vec2& point : outline_of(model, layout)) EXPECT_NEAR(norm(point), 1, polish ? 1e-12 : 1e-3);
    expect_one_valid_piece(layout.measures);
  }
}

TEST(Shapes, DiskLeavesTheMiddleOfASquareInTheMiddle) {
  const shapes::Model model = shapes::flat_sheet(30, 30);
  BffOptions options = with_shape(OutlineShape::disk);
  options.scale = ScaleRule::boundary;
  const std::vector<Vec2> points = flat_points(model, lay_out(model, options).uv);
  EXPECT_LT(norm(points[480]), 1e-6);
  // The Schwarz-Christoffel map of a square of side s has the derivative K(1/sqrt 2) / s there.
  EXPECT_NEAR(norm(points[481] - points[479]) / 2 * 30, 1.854075, 0.01);
}

TEST(Shapes, CurveIsReachedWithoutPolish) {
  const shapes::Model model = shapes::cap(20, 1.3);
  BffOptions options = with_shape(OutlineShape::curve);
  options.scale = ScaleRule::boundary;
  for (int i = 0; i < 300; ++i)
    options.curve.push_back(Vec2{7, 2} +
                            (1 + 0.2 * std::cos(3 * 2 * pi * i / 300)) * direction(2 * pi * i / 300));
  const Layout layout = lay_out(model, options);
  for (const Vec2& point : outline_of(model, layout)) {
    const Vec2 p = point - Vec2{7, 2};
    EXPECT_NEAR(norm(p), 1 + 0.2 * std::cos(3 * std::atan2(p[1], p[0])), 0.01);
  }
  expect_one_valid_piece(layout.measures);
  EXPECT_LT(layout.measures.at("angle_error"), 1.08);
}

TEST(Shapes, ConcaveCurveDoesNotCrowdTheSurface) {
  const shapes::Model model = shapes::cap(20, 1.3);
  BffOptions options = with_shape(OutlineShape::curve);
  options.scale = ScaleRule::boundary;
  options.fitting.polish = true;
  options.curve = {{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}};
  options.corners[1200] = 0;
  const Layout layout = lay_out(model, options);
  EXPECT_NEAR(signed_area(outline_of(model, layout)), 3, 1e-9);
  EXPECT_LT(norm(flat_points(model, layout.uv)[1199]), 1e-12);
  EXPECT_LT(layout.measures.at("strain_mean_pct"), 150);
}

TEST(Shapes, CurveFilesComeInManySpellings) {
  const std::vector<Vec2> triangle{{0, 0}, {2.5, 0}, {0, 1}};
  for (const char* text : {"0 0\n2.5 0\n0 1", "Y X\n0 0\n0 2.5\n1 0", "x,y\n0,0\n2.5,0\n\n0, 1\n0,0\n",
                           "0;0\n2,5;0 # tip\n0;1", "0\t0\n0\t1\n2,5\t0\n"}) {
    EXPECT_EQ(parse_curve(text, "c"), triangle) << text;
  }
  EXPECT_THAT([] { parse_curve("0 0\n1 0\n1 x\n", "c"); }, refuses_with("c:3: '1 x'"));
  EXPECT_THAT([] { parse_curve("0 0\n1 0\n0 1\n1 1\n", "c"); }, refuses_with("crosses"));
  EXPECT_THAT([] { parse_curve("0,0\n#VALUE!,0\n1,1\n0,1\n", "c"); }, refuses_with("c:2: '#VALUE!,0'"));
  EXPECT_THAT([] { parse_curve("", "c"); }, refuses_with("three points"));
}

TEST(Shapes, SphereMapsToItself) {
  const shapes::Model model = shapes::sphere(16);
  const SphereMap map = map_to_sphere(model.mesh(), {true, {}});
  EXPECT_EQ(map.folded, 0);
  double sum = 0;
  for (std::size_t v = 0; v < map.points.size(); ++v) {
    EXPECT_LT(norm(map.points[v] - model.positions[v]), 0.04);
    sum += norm(map.points[v] - model.positions[v]);
  }
  EXPECT_LT(sum / static_cast<double>(map.points.size()), 3e-3);
}

TEST(Shapes, ALongShapeKeepsItsDigitsOnTheSphere) {
  const shapes::Model spindle =
      shapes::tube(24, 100, 16, [](double t) { return 2 * std::sqrt(t * (1 - t)); });
  const SphereMap map = map_to_sphere(spindle.mesh(), {true, {}});
  EXPECT_EQ(map.folded, 0);
}

TEST(Shapes, SphereMapIsConformalAndLaysOutTwoHalves) {
  shapes::Model model = shapes::sphere(20);
  for (Vec3& p : model.positions) p = {1.6 * p[0], p[1] + 0.3 * p[0] * p[0], 0.8 * p[2]};
  const SphereMap map = map_to_sphere(model.mesh(), {true, {}});
  for (const Vec3& point : map.points) EXPECT_NEAR(norm(point), 1, 1e-12);
  const Measures measures = measure_layout(model.mesh(), map.uv, std::vector<std::uint8_t>(map.uv.size(), 1));
  EXPECT_EQ(measures.at("pieces"), 2);
  EXPECT_EQ(measures.at("flipped") + measures.at("overlapping"), 0);
  EXPECT_LT(measures.at("angle_error"), 1.08);
  EXPECT_NEAR(measures.at("scale"), 1, 1e-12);
  EXPECT_THAT([] { map_to_sphere(shapes::torus(8, 6).mesh(), {}); }, refuses_with("genus 1"));
}

}  // namespace
}  // namespace seamline
