// What simplifying keeps beyond the distance: clearance, walls, likenesses and colours.
#include <rapidcheck.h>

#include "common/crossing.h"
#include "support/resampling.h"

namespace seamline {
namespace {

shapes::Model stretched(shapes::Model model, const Vec3& factors) {
  for (Vec3& p : model.positions) p = {factors[0] * p[0], factors[1] * p[1], factors[2] * p[2]};
  return model;
}

shapes::Model ball_of(int cells, double radius) {
  return stretched(shapes::sphere(cells), {radius, radius, radius});
}

std::size_t crossings_in(const shapes::Model& model) {
  return crossing_faces(model.mesh(), 1e-6 * norm(model.mesh().bounds().size())).size();
}

/// How often the surface winds round a point.
long windings(const shapes::Model& model, const Vec3& point) {
  double sum = 0;
  for (const Triangle& t : model.triangles) {
    const auto way = [&](int k) { return unit(model.positions[t[k]] - point); };
    sum += std::atan2(dot(way(0), cross(way(1), way(2))),
                      1 + dot(way(0), way(1)) + dot(way(1), way(2)) + dot(way(2), way(0)));
  }
  return std::lround(sum / (2 * pi));
}

TEST(SimplifyClearance, CloseShellsAndThinWallsNeverCross) {
  setenv("RC_PARAMS", "seed=1 max_success=60", 0);
  EXPECT_TRUE(rc::check([] {
    const auto pick = [](int low, int high) {
      return *rc::gen::resize(100, rc::gen::inRange(low, high + 1));
    };
    shapes::Model model = shapes::joined(shapes::sphere(5), ball_of(pick(4, 6), 1.06), {0, 0, 0});
    if (pick(0, 1) == 0) model = stretched(shapes::sphere(7), {1, 1, 0.02});
    for (Vec3& p : model.positions) p[2] += 0.2 * p[0] * p[0];
    model = shapes::disguised(model, pick(0, 1000), 1);
    RC_PRE(crossings_in(model) == 0);
    RC_ASSERT(crossings_in(model_of(simplify({model.mesh()}, {std::size_t(pick(8, 120))}).mesh)) == 0U);
  }));
}

TEST(SimplifyClearance, ASpeckInAHollowIsNotSwallowed) {
  shapes::Model body = shapes::sphere(12);
  for (Vec3& p : body.positions) p = (p[2] > 0.99 ? 0.95 : 1) * p;
  const Vec3 place{0, 0, 0.96};
  const shapes::Model model = shapes::joined(body, ball_of(1, 0.002), place);
  shapes::Model result = model_of(simplify({model.mesh()}, {100}).mesh);
  EXPECT_LE(result.triangles.size(), 100);
  result = shapes::without_faces(result, [&](const Vec3& centre) { return norm(centre - place) < 0.005; });
  EXPECT_EQ(topology_of(result), (Topology{{0, 0}}));
  EXPECT_EQ(windings(result, place), 0);
}

TEST(SimplifyClearance, PartsThatCameCrossingStillLoseTheirFaces) {
  const shapes::Model model = shapes::joined(shapes::sphere(12), shapes::sphere(12), {0.7, 0.2, 0.1});
  const shapes::Model result = model_of(simplify({model.mesh()}, {120}).mesh);
  EXPECT_EQ(result.triangles.size(), 120);
  EXPECT_LT(hausdorff_pct(result, model), 3);
}

}  // namespace
}  // namespace seamline
