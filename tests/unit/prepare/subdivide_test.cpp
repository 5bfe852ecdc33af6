#include "support/resampling.h"

namespace seamline {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Subdivide, MidpointsKeepTheShapeAndKnowTheirPlaces) {
  const shapes::Model model = shapes::disguised(shapes::pretzel(2), 1, 3);
  const Mesh mesh = model.mesh();
  const Remesh fine = subdivide(mesh, {3});
  const shapes::Model result = model_of(fine);
  EXPECT_EQ(result.triangles.size(), 64 * model.triangles.size());
  EXPECT_EQ(topology_of(result), topology_of(model));
  EXPECT_NEAR(enclosed_volume(result) / enclosed_volume(model), 1, 1e-10);
  for (Index c = 0; c < fine.weights.size(); ++c)
    ASSERT_LT(norm(position_of(mesh, {fine.parents[c / 3], fine.weights[c]}) -
                   fine.positions[tail(fine.triangles, c)]),
              1e-12);
}

TEST(Subdivide, MidpointsKeepThreeFacesOnOneEdge) {
  const shapes::Model fin{{{0, 0, 0}, {0, 0, 1}, {1, 0, 0}, {0, 1, 0}, {-1, 0, 0}},
                          {{0, 1, 2}, {1, 0, 3}, {0, 1, 4}}};
  EXPECT_EQ(find_edge_defects(model_of(subdivide(fin.mesh(), {2})).mesh()).crowded.size(), 4);
  EXPECT_THAT(
      [&] {
        subdivide(fin.mesh(), {1, Scheme::loop});
      },
      ThrowsMessage<Refused>(HasSubstr("prepare.mend")));
}

TEST(Subdivide, LoopHasItsWeights) {
  // On a regular tetrahedron about the origin a vertex goes to 1/4 of itself, and a midpoint to half.
  const shapes::Model tetrahedron{{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}},
                                  {{0, 1, 2}, {0, 3, 1}, {0, 2, 3}, {1, 3, 2}}};
  const Remesh fine = subdivide(tetrahedron.mesh(), {1, Scheme::loop});
  ASSERT_EQ(fine.positions.size(), 10);
  for (Index v = 0; v < 10; ++v)
    EXPECT_NEAR(norm(fine.positions[v]), v < 4 ? std::sqrt(3.0) / 4 : 0.5, 1e-14);
}

TEST(Subdivide, LoopTakesABoundaryToItsSpline) {
  const shapes::Model tube = shapes::tube(6, 2, 1, [](double) { return 1.0; });
  const shapes::Model fine = model_of(subdivide(tube.mesh(), {5, Scheme::loop}));
  EXPECT_EQ(topology_of(fine), (Topology{{0, 2}}));
  EXPECT_NEAR(fine.mesh().bounds().size()[2], 1, 1e-14);
  // A cubic B-spline passes through (previous + 4 own + next) / 6.
  EXPECT_NEAR(std::hypot(fine.positions[0][0], fine.positions[0][1]), 5.0 / 6, 1e-3);
}

TEST(Subdivide, TooManyFacesAreRefused) {
  EXPECT_THAT([] { subdivide(shapes::cube().mesh(), {11}); }, ThrowsMessage<Refused>(HasSubstr("50331648")));
}

}  // namespace
}  // namespace seamline
