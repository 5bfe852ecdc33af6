#include "prepare/generate/solids.h"
#include "support/resampling.h"

namespace seamline {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

shapes::Model model_of(const Solid& solid) { return {solid.positions, solid.triangles}; }

/// A mesh on a round shape falls short of it, by less than 1% at 60 segments.
void expect_solid(const Solid& solid, std::size_t genus, double area, double volume, double least_angle) {
  const shapes::Model model = model_of(solid);
  EXPECT_EQ(topology_of(model), (Topology{{genus, 0}}));
  EXPECT_EQ(model.positions.size() + 2 * genus, 2 + model.triangles.size() / 2);
  EXPECT_NEAR(surface_area(model.mesh()) / area, 0.995, 0.0051);
  EXPECT_NEAR(enclosed_volume(model) / volume, 0.99, 0.0101);
  EXPECT_GT(least_angles(model)[0], least_angle);
}

TEST(Generate, ClosedShapesHaveTheirAreasAndVolumes) {
  expect_solid(make_sphere(4, 60), 0, 16 * pi, 32 * pi / 3, 50);
  expect_solid(make_cap({4, 1, 60, true}), 0, 9 * pi, 13 * pi / 6, 30);
  expect_solid(make_cap({4, 6, 60, true}), 0, 44 * pi, 48 * pi, 30);
  expect_solid(make_cone({4, 5, 60, true}, 4), 0, 28 * pi, 20 * pi, 30);
  expect_solid(make_cone({12, 4, 60, true}, 6), 0, 90 * pi, 84 * pi, 30);
  expect_solid(make_cone({6, 4, 60, true}, 12), 0, 90 * pi, 84 * pi, 30);
  expect_solid(make_cone({6, 4, 60, true}, 0), 0, 24 * pi, 12 * pi, 3);
  expect_solid(make_torus(10, 4, 60), 1, 24 * pi * pi, 24 * pi * pi, 45);
  expect_solid(make_box({2, 3, 5}, 7, true), 0, 62, 30, 35);
}

TEST(Generate, AThinRingHasItsArea) {
  for (const double thickness : {0.1, 1.0, 30.0, 100.0, 300.0}) {
    const shapes::Model ring = model_of(make_torus(1000, thickness, 60));
    const Mesh mesh = ring.mesh();
    double area = 0;
    for (std::size_t f = 0; f < mesh.triangles.size(); ++f) area += mesh.area(f);
    EXPECT_NEAR(area / (pi * pi * thickness * (1000 - thickness)), 1, 0.005) << thickness;
  }
}

TEST(Generate, OpenShapesHaveTheirRims) {
  EXPECT_EQ(topology_of(model_of(make_cap({2, 1, 20}))), (Topology{{0, 1}}));
  EXPECT_EQ(topology_of(model_of(make_cone({2, 1, 20}, 0))), (Topology{{0, 1}}));
  EXPECT_EQ(topology_of(model_of(make_cone({2, 1, 20}, 2))), (Topology{{0, 2}}));
  EXPECT_EQ(topology_of(model_of(make_box({1, 2, 3}, 2, false))), (Topology{{0, 2}}));
}

TEST(Generate, VerticesLieOnTheTrueSurface) {
  for (const Vec3& p : make_sphere(6, 23).positions) EXPECT_NEAR(norm(p), 3, 1e-14);
  for (const Vec3& p : make_cap({8, 2, 23}).positions) EXPECT_NEAR(norm(p - Vec3{0, 0, -3}), 5, 1e-14);
  for (const Vec3& p : make_cone({6, 4, 23}, 0).positions)
    EXPECT_NEAR(std::hypot(p[0], p[1]), 3 - 0.75 * p[2], 1e-14);
  for (const Vec3& p : make_torus(10, 2, 23).positions)
    EXPECT_NEAR(std::hypot(std::hypot(p[0], p[1]) - 4, p[2]), 1, 1e-14);
}

TEST(Generate, AConeUnrollsAndIsThinOnlyAtItsPoint) {
  const shapes::Model cone = model_of(make_cone({6, 4, 40}, 0));
  const Mesh mesh = cone.mesh();
  std::vector<double> sums(cone.positions.size());
  for (Index c = 0; c < mesh.twin.size(); ++c) {
    sums[tail(mesh.triangles, c)] += angle_between(mesh.corner(next_side(c)) - mesh.corner(c),
                                                   mesh.corner(previous_side(c)) - mesh.corner(c));
  }
  for (std::size_t v = 40; v + 1 < sums.size(); ++v) EXPECT_NEAR(sums[v], 2 * pi, 1e-12);
  EXPECT_GT(least_angles(cone)[40], 35);
}

TEST(Generate, AnyProportionsGiveASolid) {
  for (const Index segments : {3, 4, 5, 7, 16}) {
    for (const double height : {1e-3, 0.3, 1.0, 40.0}) {
      for (const Solid& solid :
           {make_sphere(height, segments), make_cap({1, height, segments, true}),
            make_cone({1, height, segments, true}, 0), make_cone({1, height, segments, true}, 1),
            make_cone({1, height, segments, true}, 9), make_torus(2 * height + 1, height, segments),
            make_box({1, 2, height}, segments, true)}) {
        const shapes::Model model = model_of(solid);
        ASSERT_THAT(topology_of(model), testing::ElementsAre(testing::Pair(testing::Le(1), 0)));
        EXPECT_GT(enclosed_volume(model), 0);
        EXPECT_GT(least_angles(model)[0], 0);
      }
    }
  }
  EXPECT_EQ(make_box({1, 2, 3}, 1, true).triangles.size(), 12);
  EXPECT_EQ(make_sphere(1, 5).triangles.size(), 20);
}

TEST(Generate, TooManyFacesAreRefused) {
  const auto refused = ThrowsMessage<Refused>(HasSubstr("fewer segments"));
  EXPECT_THAT([] { make_sphere(1, 1000000); }, refused);
  EXPECT_THAT([] { make_cap({1, 1, 1000000}); }, refused);
  EXPECT_THAT([] { make_cone({1e-6, 1e9, 3}, 1e-6); }, refused);
  EXPECT_THAT([] { make_cone({1, 1e-9, 1000000, true}, 1); }, refused);
  EXPECT_THAT([] { make_torus(3, 1, 1000000); }, refused);
  EXPECT_THAT([] { make_box({1, 1, 1}, 1000000, false); }, refused);
}

}  // namespace
}  // namespace seamline
