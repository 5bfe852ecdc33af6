// Crossing and hidden faces, and what a result has lost of its model.
#include "measure/clashes.h"

#include "common/crossing.h"
#include "measure/losses.h"
#include "support/properties.h"
#include "support/shapes.h"

namespace seamline {
namespace {

shapes::Model two_balls(double apart, unsigned seed) {
  return shapes::disguised(shapes::joined(shapes::sphere(6), shapes::sphere(5), {apart, 0, 0}), seed, 50);
}

TEST(Clashes, AreThoseOfAllPairsOfFaces) {
  holds([](unsigned seed) {
    const shapes::Model model = two_balls(pick(20, 220) / 100.0, seed);
    const Mesh mesh = model.mesh();
    const FaceCrossings found = find_crossings(mesh, label_pieces(mesh.twin, {}).of, {});
    RC_ASSERT(found.faces == crossing_faces(mesh, paper_thickness));
    RC_ASSERT(found.deep == found.faces.size());
    RC_ASSERT(found.firsts.size() == (found.faces.empty() ? 0U : 1U));
  });
}

TEST(Clashes, TwoBallsHideTheirCaps) {
  holds([](unsigned seed) {
    const double apart = pick(60, 220) / 100.0;
    const shapes::Model model = two_balls(apart, seed);
    const Mesh mesh = model.mesh();
    const double share = find_hidden(mesh, label_pieces(mesh.twin, {}), paper_thickness).share;
    RC_ASSERT(std::abs(share - std::max(0.0, 1 - apart / 2) / 2) < 0.02);
  });
}

TEST(Clashes, AnOpenShellHidesNothing) {
  shapes::Model core = shapes::sphere(4);
  for (Vec3& p : core.positions) p = 0.5 * p;
  const auto hidden_in = [&](const shapes::Model& shell) {
    const shapes::Model model = shapes::joined(shell, core, {});
    const Mesh mesh = model.mesh();
    return find_hidden(mesh, label_pieces(mesh.twin, {}), 1e-3).faces.size();
  };
  EXPECT_EQ(hidden_in(shapes::sphere(4)), core.triangles.size());
  EXPECT_EQ(hidden_in(shapes::cap(6, 2.8)), 0);
}

TEST(Losses, AnotherMeshOfTheSameShapeHasNone) {
  holds([](unsigned seed) {
    const auto model = [](int cells) {
      const auto wall = [](double) { return 1.0; };
      return shapes::joined(
          shapes::joined(shapes::sphere(cells), shapes::torus(4 * cells, 2 * cells), {9, 0, 0}),
          shapes::tube(3 * cells, cells, 2, wall), {0, 5, 0});
    };
    const shapes::Model before = model(pick(3, 6));
    const shapes::Model after = shapes::shaken(model(pick(3, 6)), seed, {0.01, 0.01, 0.01});
    RC_ASSERT(ModelComparison({before.mesh()}, {after.mesh()}).losses().empty());
  });
}

TEST(Losses, ASheetsOutlineIsNoHoleButAnOpeningIs) {
  const auto losses = [](const shapes::Model& before, const auto& is_moved) {
    shapes::Model after = before;
    for (Vec3& p : after.positions) p = is_moved(p) ? Vec3{0.8 * p[0], 0.8 * p[1], p[2]} : p;
    const std::vector<Loss> all = ModelComparison({before.mesh()}, {after.mesh()}).losses();
    return std::ranges::count(all, Loss::hole, &Loss::kind);
  };
  const auto at_rim = [](const Vec3& p) { return std::abs(p[2]) < 1e-9; };
  EXPECT_EQ(losses(shapes::flat_sheet(3, 3), at_rim), 0);
  const shapes::Model dome = shapes::cap(5, pi / 2);
  EXPECT_EQ(losses(dome, at_rim), 1);
  const shapes::Model table = shapes::sheet(1, 1, [](double u, double v) {
    return Vec3{4 * u - 2, 4 * v - 2, 0};
  });
  EXPECT_EQ(losses(shapes::joined(dome, table, {}), at_rim), 0);
}

TEST(Losses, AHoleThroughASolidMayShrinkToo) {
  const auto ring = [](double bore) {
    return shapes::welded(shapes::sheet(24, 4, [=](double u, double v) {
      const auto corner = static_cast<int>(std::lround(4 * v)) % 4;
      const double radius = corner < 2 ? 10 : bore;
      return Vec3{radius * std::cos(2 * pi * u), radius * std::sin(2 * pi * u),
                  corner == 1 || corner == 2 ? 2.0 : 0};
    }));
  };
  const auto losses = [&](double bore) {
    const shapes::Model before = ring(1);
    const shapes::Model after = ring(bore);
    return ModelComparison({before.mesh()}, {after.mesh()}).losses();
  };
  EXPECT_TRUE(losses(0.95).empty());
  ASSERT_EQ(losses(0.3).size(), 1);
  EXPECT_EQ(losses(0.3)[0].kind, Loss::bore);
  EXPECT_NEAR(losses(0.3)[0].before, 2, 0.1);
  EXPECT_NEAR(losses(0.3)[0].after, 0.6, 0.1);
}

}  // namespace
}  // namespace seamline
