#include "prepare/shape/mirror.h"

#include <seamline/geometry/base/random.hpp>
#include <seamline/geometry/matrix3.hpp>
#include "support/properties.h"
#include "support/shapes.h"

namespace seamline::shape {
namespace {

using shapes::Model;

Vec3 random_direction(Random& random) {
  const double height = 2 * random.share() - 1;
  const Vec2 around = std::sqrt(1 - height * height) * direction(2 * pi * random.share());
  return {around[0], around[1], height};
}

/// A ball with humps and dents all over. With `paired`, it mirrors in x = 0.
Model humped(unsigned seed, bool paired, Model model = shapes::sphere(12)) {
  Random random(seed);
  std::vector<Vec3> peaks(40);
  for (Vec3& peak : peaks) peak = random_direction(random);
  for (Vec3& p : model.positions) {
    p = unit(p);
    const Vec3 at{paired ? std::abs(p[0]) : p[0], p[1], p[2]};
    double height = 0;
    for (std::size_t i = 0; i < peaks.size(); ++i)
      height += (i % 2 == 0 ? 0.3 : -0.3) * std::exp(14 * (dot(at, peaks[i]) - 1));
    p = std::exp(height) * p;
  }
  return model;
}

Model box_of(const Vec3& size) {
  Model box = shapes::cube();
  for (Vec3& p : box.positions) p = {size[0] * p[0], size[1] * p[1], size[2] * p[2]};
  return box;
}

/// A turn and a shift.
struct Pose {
  explicit Pose(unsigned seed) {
    Random random(seed, 1);
    turn = turn_about(random_direction(random), 2 * pi * random.share());
    shift = 30 * random_direction(random);
  }
  Model operator()(Model model) const {
    for (Vec3& p : model.positions) p = times(turn, p) + shift;
    return model;
  }
  /// How far a plane is from where x = 0 has gone: in radians, or in units at the origin.
  double error_of(const Plane& plane) const {
    return std::max(norm(cross(plane.normal, times(turn, identity3[0]))), std::abs(plane.height(shift)));
  }

  Matrix3 turn;
  Vec3 shift;
};

TEST(Mirror, IsExactInAnyPoseThoughOneHandHoldsASword) {
  holds([](unsigned seed) {
    const Model body = humped(seed, true, shapes::sphere(6));
    const Model sword = box_of({0.1, 0.2, 1.0 * pick(1, 6)});
    const Pose pose(seed);
    const Model model = pose(shapes::joined(body, sword, {2.5, 0.3, 0.5}));
    const std::optional<Mirror> found = find_mirror(model.mesh());
    RC_ASSERT(found && found->exact);
    RC_ASSERT(pose.error_of(found->plane) < 1e-9);
    RC_ASSERT(found->matched < surface_area(body.mesh()) / surface_area(model.mesh()) + 0.01);
  });
}

TEST(Mirror, IsThatOfTheBodyOfAScanWithATurnedHead) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    Model scan = humped(seed, true, shapes::shaken(shapes::sphere(20), seed, {0.015, 0.015, 0.015}));
    for (Vec3& p : scan.positions) p = times(turn_about({0, 0, 1}, 2 * std::max(0.0, p[2] - 0.5)), p);
    const Pose pose(seed);
    const std::optional<Mirror> found = find_mirror(pose(scan).mesh());
    ASSERT_TRUE(found) << seed;
    EXPECT_FALSE(found->exact);
    EXPECT_LT(pose.error_of(found->plane), 0.01) << seed;
    EXPECT_THAT(found->matched, testing::AllOf(testing::Gt(0.5), testing::Lt(0.98))) << seed;
  }
}

TEST(Mirror, ALumpSeldomHasOne) {
  int count = 0;
  for (unsigned seed = 0; seed < 20; ++seed) {
    const std::optional<Mirror> found = find_mirror(humped(seed, false).mesh());
    if (!found) continue;
    ++count;
    EXPECT_LT(found->matched, 0.65) << seed;
  }
  EXPECT_LE(count, 1);
}

TEST(Mirror, AFlatSheetNeedsASymmetricOutline) {
  const Model scalene{{{0, 0, 0}, {5, 0, 0}, {1, 2, 0}}, {{0, 1, 2}}};
  EXPECT_FALSE(find_mirror(scalene.mesh()));
  const Model isosceles{{{0, 0, 0}, {5, 0, 0}, {2.5, 2, 0}}, {{0, 1, 2}}};
  EXPECT_EQ(find_mirror(isosceles.mesh()).value().plane.normal, (Vec3{1, 0, 0}));
}

TEST(Mirror, OfEqualPlanesTheUprightOneIsTakenAndThenAnAxis) {
  const Model box = box_of({1, 2, 3});
  for (const Vec3& up : identity3) {
    const Vec3 normal = find_mirror(box.mesh(), {.up = up}).value().plane.normal;
    EXPECT_EQ(dot(normal, up), 0);
    EXPECT_EQ(std::count(normal.begin(), normal.end(), 0.0), 2);
  }
  holds([&](unsigned seed) {
    const Pose pose(seed);
    const Vec3 up = times(pose.turn, identity3[pick(0, 2)]);
    const Mirror found = find_mirror(pose(box).mesh(), {.up = up}).value();
    RC_ASSERT(std::abs(dot(found.plane.normal, up)) < 1e-9);
    RC_ASSERT(found.matched == 1);
  });
}

TEST(Mirror, ABetterPlaneGoesBeforeAnUprightOne) {
  const Model model = shapes::joined(box_of({2, 2, 2}), box_of({2, 0.5, 1}), {0, 2.5, 3});
  EXPECT_EQ(find_mirror(model.mesh(), {.up = {1, 0, 0}}).value().plane.normal, (Vec3{1, 0, 0}));
}

}  // namespace
}  // namespace seamline::shape
