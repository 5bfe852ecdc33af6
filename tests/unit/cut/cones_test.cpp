#include "support/layouts.h"
#include "support/repair.h"

namespace seamline {
namespace {

CutOptions with_cones(std::size_t count, bool saddles = false) {
  CutOptions options;
  options.cone_count = count;
  options.saddles = saddles;
  return options;
}

/// Every inner vertex has its angle, and both sides of each seam edge are equally long.
void expect_seamless(const shapes::Model& model, const Layout& layout) {
  const Mesh mesh = model.mesh();
  std::vector<double> angles = flat_angles(model, layout.uv);
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (mesh.twin[side] == none) angles[tail(mesh.triangles, side)] = 2 * pi;
  }
  for (std::size_t v = 0; v < angles.size(); ++v)
    EXPECT_NEAR(angles[v], 2 * pi - (layout.cuts.cones.empty() ? 0 : layout.cuts.cones[v]), 1e-11);
  EXPECT_LT(layout.measures.at("seam_mismatch_pct"), 1e-4);
  EXPECT_EQ(layout.measures.at("pieces"), 1);
  EXPECT_EQ(layout.measures.at("flipped"), 0);
}

/// Four cones of a half turn around the equator.
std::vector<double> equator_cones(const shapes::Model& sphere) {
  std::vector<double> cones;
  for (const Vec3& p : sphere.positions)
    cones.push_back(std::abs(p[0]) > 1 - 1e-9 || std::abs(p[1]) > 1 - 1e-9 ? pi : 0);
  return cones;
}

TEST(Cones, GivenConesOnAnEllipsoidAreSeamless) {
  shapes::Model model = shapes::sphere(12);
  const std::vector<double> cones = equator_cones(model);
  for (Vec3& p : model.positions) p = {1.5 * p[0], p[1], 0.7 * p[2]};
  expect_seamless(model, lay_out(model, {}, {}, cones));
}

TEST(Cones, MustCarryTheCurvatureOfAClosedSurface) {
  const shapes::Model model = shapes::sphere(4);
  std::vector<double> cones = equator_cones(model);
  for (double& cone : cones) cone /= 2;
  EXPECT_THAT([&] { lay_out(model, {}, {}, cones); }, refuses_with("must sum to 720deg"));
}

TEST(Cones, MustLieOnASeam) {
  const shapes::Model model = shapes::cap(3, 1);
  std::vector<double> cones(model.positions.size());
  cones[0] = 1;
  EXPECT_THAT([&] { Bff(model.mesh(), {}).flatten(cones, {}); }, refuses_with("the cone at vertex 1"));
  expect_seamless(model, lay_out(model, {}, {}, cones));
}

TEST(Cones, CubeGetsItsCornersAndNoStrain) {
  const Layout layout = lay_out(shapes::disguised(shapes::cube(), 2, 1e-6), {}, with_cones(8));
  EXPECT_THAT(layout.cuts.cones, testing::Each(testing::DoubleNear(pi / 2, 1e-9)));
  EXPECT_NEAR(layout.cuts.length, 7e-6, 1e-15);
  EXPECT_LT(layout.measures.at("strain_max_pct"), 1e-7);
  expect_one_valid_piece(layout.measures);
}

TEST(Cones, MoreOfThemDistortLess) {
  const shapes::Model model = shapes::sphere(12);
  double before = infinity;
  for (const std::size_t count : {3, 4, 8, 16, 40}) {
    const Layout layout = lay_out(model, {}, with_cones(count));
    expect_seamless(model, layout);
    const std::vector<double>& cones = layout.cuts.cones;
    EXPECT_LE(cones.size() - std::count(cones.begin(), cones.end(), 0), count);
    EXPECT_NEAR(std::accumulate(cones.begin(), cones.end(), 0.0), 4 * pi, 1e-8);
    EXPECT_LT(layout.measures.at("distortion"), before);
    before = layout.measures.at("distortion");
  }
  EXPECT_LT(before, 4.03);
}

TEST(Cones, GoToTheEndsOfLimbs) {
  const shapes::Model model = shapes::urchin(16);
  const Layout layout = lay_out(model, {}, with_cones(6));
  for (std::size_t v = 0; v < model.positions.size(); ++v) {
    if (layout.cuts.cones[v] > 0) {
      EXPECT_GT(norm(model.positions[v]), 1.5);
    }
  }
  expect_seamless(model, layout);
}

TEST(Cones, HelpOpenSurfacesToo) {
  const shapes::Model model = shapes::cap(12, 2);
  const Layout layout = lay_out(model, {}, with_cones(4));
  expect_seamless(model, layout);
  EXPECT_LT(layout.measures.at("strain_mean_pct"), lay_out(model).measures.at("strain_mean_pct") / 3);
  EXPECT_EQ(lay_out(shapes::flat_sheet(5, 5), {}, with_cones(4)).cuts.length, 0);
}

TEST(Cones, HandlesTakeNegativeOnes) {
  const shapes::Model model = shapes::pretzel(2);
  const Layout layout = lay_out(model, {}, with_cones(12));
  EXPECT_NEAR(std::accumulate(layout.cuts.cones.begin(), layout.cuts.cones.end(), 0.0), -4 * pi, 1e-8);
  EXPECT_LT(layout.measures.at("seam_mismatch_pct"), 1e-4);
}

TEST(Cones, KeepAwayFromWhereTwoPartsTouch) {
  const shapes::Model model =
      shapes::welded(shapes::joined(shapes::urchin(6), shapes::sphere(4), {3.2, 0, 0}));
  ASSERT_EQ(model.positions.size(),
            shapes::urchin(6).positions.size() + shapes::sphere(4).positions.size() - 1);
  const Layout layout = lay_out(model, {}, with_cones(8));
  EXPECT_EQ(layout.measures.at("pieces"), 2);
  EXPECT_LT(layout.measures.at("seam_mismatch_pct"), 1e-4);
}

TEST(Cones, TooFewGiveAWarningAndFreeSeams) {
  const Layout layout = lay_out(shapes::sphere(8), {}, with_cones(2));
  EXPECT_THAT(layout.cuts.warnings, testing::ElementsAre(testing::HasSubstr("needs at least 3 cones")));
  EXPECT_TRUE(layout.cuts.cones.empty());
  expect_one_valid_piece(layout.measures);
}

TEST(Cones, NoisyTorusWithoutConesIsSeamlessToo) {
  BffOptions options;
  options.seams = SeamRule::seamless;
  for (const unsigned seed : {1U, 2U, 3U}) {
    const shapes::Model model = shapes::shaken(shapes::torus(48, 20), seed, {0.004, 0.004, 0.004});
    const Layout layout = lay_out(model, options);
    expect_seamless(model, layout);
    EXPECT_LT(layout.measures.at("angle_error"), 1.15);
  }
}

TEST(Cones, NoOverlapIsWorthManyTimesTheDistortion) {
  const shapes::Model model = shapes::urchin(12);
  const Mesh mesh = model.mesh();
  CutOptions options = with_cones(14, true);
  options.tries = 12;
  options.surface = surface_of(model);
  for (const double stretch : {1.0, 100.0}) {
    // Cuts with saddles always overlap here, and the others are stretched.
    auto loop = loop_on(options.surface, {}, [&](const Surface& seamed) {
      const auto cones = seamed.get(arrays::cone);
      std::vector<Vec2> uv = Bff(mesh, seamed.get(arrays::seam)).flatten(cones, {}).uv;
      const bool saddles = *std::min_element(cones.begin(), cones.end()) < 0;
      if (saddles) std::swap(uv[0], uv[1]);
      for (Vec2& point : uv) point[0] *= saddles ? 1 : stretch;
      return uv;
    });
    options.loop = &loop;
    EXPECT_EQ(cut_to_disks(mesh, {}, {}, options).fallbacks, stretch == 1 ? 1 : 0);
  }
}

TEST(Cones, OverlappingCutsAreTriedAgain) {
  const shapes::Model model = shapes::sphere(6);
  const Mesh mesh = model.mesh();
  CutOptions options = with_cones(8);
  options.tries = 6;
  std::vector<std::vector<std::uint8_t>> seen;
  options.surface = surface_of(model);
  auto loop = loop_on(options.surface, {}, [&](const Surface& seamed) {
    seen.push_back(seamed.seams());
    std::vector<Vec2> uv = Bff(mesh, seen.back()).flatten(seamed.get(arrays::cone), {}).uv;
    if (seen.size() < 3) std::swap(uv[0], uv[1]);
    return uv;
  });
  options.loop = &loop;
  const DiskCuts cuts = cut_to_disks(mesh, {}, {}, options);
  EXPECT_EQ(cuts.trials, 3);
  EXPECT_EQ(cuts.seam, seen.back());
  EXPECT_NE(cuts.seam, seen.front());
}

}  // namespace
}  // namespace seamline
