#include "cut/repair/level_split.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <seamline/geometry/mesh/distance.hpp>
#include "support/shapes.h"

namespace seamline {
namespace {

TEST(LevelSplit, KeepsTheSurfaceClosedAndEachFaceOnItsSide) {
  const shapes::Model ball = shapes::sphere(3);
  const Mesh mesh = ball.mesh();
  EXPECT_TRUE(rc::check([&] {
    const auto any = [] { return static_cast<double>(*rc::gen::inRange(-4, 5)); };
    const Vec3 normal = unit_or_zero(Vec3{any(), any(), any()});
    const double level = any() / 5;
    std::vector<double> heights;
    for (const Vec3& point : mesh.positions) heights.push_back(dot(point, normal) - level);
    const LevelSplit split = split_at_zero(mesh, heights);
    const std::vector<Index> twin = find_twins(split.mesh.triangles, split.mesh.positions.size());
    const Mesh made{split.mesh.positions, split.mesh.triangles, twin};
    RC_ASSERT(std::ranges::count(twin, none) == 0);
    RC_ASSERT(std::abs(surface_area(made) - surface_area(mesh)) < 1e-9);
    for (Index corner = 0; corner < twin.size(); ++corner) {
      const double height = dot(made.corner(corner), normal) - level;
      RC_ASSERT((split.is_above[corner / 3] ? height : -height) > -0.03);
      const Foot foot{split.mesh.parents[corner / 3], split.mesh.weights[corner]};
      RC_ASSERT(norm(position_of(mesh, foot) - made.corner(corner)) < 1e-12);
    }
  }));
}

}  // namespace
}  // namespace seamline
