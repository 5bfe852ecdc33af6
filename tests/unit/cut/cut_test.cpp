// The topological cutter, and holes.
#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "support/layouts.h"

namespace seamline {
namespace {

CutOptions with_holes(Holes rule) {
  CutOptions options;
  options.holes = rule;
  return options;
}

shapes::Model cylinder() {
  return shapes::tube(24, 10, 3, [](double) { return 1.0; });
}

/// With a window, and a C-shaped slot whose rim is longer than the sheet's outline.
shapes::Model perforated(const shapes::Surface& at) {
  return shapes::sheet(20, 20, at, [](int i, int j) {
    const bool comb = i >= 2 && i < 18 && j >= 2 && j < 12 && (i == 2 || j % 2 == 0);
    return !comb && !(i >= 5 && i < 9 && j >= 14 && j < 17);
  });
}

TEST(Cut, DiskGetsNoCut) { EXPECT_EQ(lay_out(shapes::cap(5, 2)).cuts.length, 0); }

TEST(Cut, TubeBecomesARectangle) {
  for (const double scale : {1e-6, 1.0, 1e6}) {
    const shapes::Model model = shapes::disguised(cylinder(), 5, scale);
    const Layout layout = lay_out(model);
    EXPECT_NEAR(layout.cuts.length, 3 * scale, 1e-9 * scale);
    EXPECT_LT(layout.measures.at("strain_max_pct"), 1e-8);
    EXPECT_NEAR(layout.measures.at("outline_turns"), 1, 1e-9);
    expect_one_valid_piece(layout.measures);
  }
}

TEST(Cut, LampshadesAndBandsUnrollWithoutStrain) {
  const auto square_band = shapes::tube(4, 1, 0.05, [](double) { return 1.0; });
  for (const shapes::Model& model : {shapes::tube(30, 8, 1, [](double t) { return 2 - t; }),
                                     shapes::tube(30, 8, 0.2, [](double t) { return 2 - t; }), square_band}) {
    const Layout layout = lay_out(model);
    EXPECT_EQ(layout.cuts.holes_opened, 1);
    EXPECT_LT(layout.measures.at("strain_max_pct"), 1e-8);
  }
}

TEST(Cut, HolesInADevelopableSheetStayAndCostNothing) {
  const shapes::Surface flat = [](double s, double t) { return Vec3{s, t, 0}; };
  const shapes::Surface rolled = [](double s, double t) {
    return Vec3{std::sin(5 * s), 3 * t, std::cos(5 * s)};
  };
  for (const shapes::Surface& at : {flat, rolled}) {
    const Layout layout = lay_out(shapes::disguised(perforated(at), 7, 30));
    EXPECT_EQ(layout.cuts.holes_kept, 2);
    EXPECT_EQ(layout.cuts.length, 0);
    EXPECT_LT(layout.measures.at("strain_max_pct"), 1e-6);
    expect_one_valid_piece(layout.measures);
  }
}

TEST(Cut, PipeIsCutBesideItsWindow) {
  const Layout layout = lay_out(shapes::without_faces(
      cylinder(), [](const Vec3& c) { return c[0] > 0.72 && c[2] > 0.9 && c[2] < 2.1; }));
  EXPECT_EQ(layout.cuts.holes_opened, 1);
  EXPECT_EQ(layout.cuts.holes_kept, 1);
  EXPECT_LT(layout.measures.at("strain_max_pct"), 1e-6);
}

TEST(Cut, SmallHolesInADomeStayAndChangeLittle) {
  const shapes::Model dome = shapes::cap(20, 1);
  const Layout layout = lay_out(shapes::without_faces(
      dome, [](const Vec3& c) { return std::hypot(std::abs(c[0]) - 0.35, c[1]) < 0.12; }));
  EXPECT_EQ(layout.cuts.holes_kept, 2);
  EXPECT_LT(layout.measures.at("angle_error"), lay_out(dome).measures.at("angle_error") + 0.005);
  expect_one_valid_piece(layout.measures);
}

TEST(Cut, ManyWindowsDoNotHideTheEndOfAHose) {
  const shapes::Model hose = shapes::welded(shapes::sheet(
      24, 60,
      [](double s, double t) {
        const Vec2 p = (6 + std::cos(2 * pi * s)) * direction(-1.5 * t);
        return Vec3{p[0], p[1], std::sin(2 * pi * s)};
      },
      [](int i, int j) { return i % 4 != 1 || j % 3 != 1; }));
  const Layout layout = lay_out(hose);
  EXPECT_THAT(layout.cuts.holes_opened, testing::AllOf(testing::Ge(1), testing::Le(3)));
  EXPECT_LT(layout.measures.at("strain_mean_pct"), 15);
}

TEST(Cut, ASphereWithAPinholeIsCutLikeASphere) {
  shapes::Model model = shapes::sphere(10);
  model.triangles.pop_back();
  CutOptions options;
  options.cone_count.reset();
  EXPECT_LT(lay_out(model, {}, options).measures.at("strain_mean_pct"), 20);
  EXPECT_EQ(lay_out(shapes::cap(10, 2.2), {}, options).cuts.length, 0);
}

TEST(Cut, CrackStaysShut) {
  shapes::Model model = shapes::flat_sheet(8, 4);
  for (const Index v : {21, 22, 23}) {  // The faces above these get copies of them.
    model.positions.push_back(model.positions[v]);
    for (std::size_t f = 32; f < model.triangles.size(); ++f)
      std::replace(model.triangles[f].begin(), model.triangles[f].end(), v, v + 24);
  }
  const Layout layout = lay_out(model);
  EXPECT_EQ(layout.cuts.holes_kept, 1);
  EXPECT_LT(layout.measures.at("strain_max_pct"), 0.1);
}

TEST(Cut, TheRuleForHolesCanBeOverruled) {
  const Layout kept = lay_out(cylinder(), {}, with_holes(Holes::keep));
  EXPECT_EQ(kept.cuts.length, 0);
  expect_one_valid_piece(kept.measures);
  EXPECT_EQ(lay_out(perforated([](double s, double t) {
                      return Vec3{s, t, 0};
                    }),
                    {}, with_holes(Holes::cut))
                .cuts.holes_opened,
            2);
}

TEST(Cut, TorusIsCutAlongTwoShortLoops) {
  const Layout layout = lay_out(shapes::torus(40, 16));
  EXPECT_EQ(layout.cuts.handles, 1);
  EXPECT_LT(layout.cuts.length, 2 * pi * (1.4 + 0.4));
  expect_one_valid_piece(layout.measures);
}

TEST(Cut, EachPartBecomesOneDisk) {
  shapes::Model model = shapes::pretzel(3);
  const shapes::Model tetrahedron{
      {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}, {}};
  for (const shapes::Model& part :
       {shapes::sphere(3), tetrahedron, cylinder(),
        shapes::without_faces(shapes::torus(12, 8), [](const Vec3& c) { return c[0] > 1.2; })}) {
    model = shapes::joined(model, part, {});
  }
  const DiskCuts cuts = cut_to_disks(model.mesh(), {}, {}, {});
  EXPECT_EQ(cuts.handles, 4);
  const std::vector<Chart> charts = split_into_charts(model.mesh(), cuts.seam);
  EXPECT_EQ(charts.size(), 5);
  for (const Chart& chart : charts) {
    EXPECT_EQ(chart.genus(), 0);
    ASSERT_EQ(chart.loops.size(), 1);
    EXPECT_GE(chart.loops[0].size(), 4);
  }
}

TEST(Cut, GivenSeamsStayAndReachTheOutline) {
  const shapes::Model model = shapes::hills(8);
  const Mesh mesh = model.mesh();
  std::vector<std::uint8_t> seam(mesh.twin.size());
  const Index inner = 3 * 72;
  seam[inner] = seam[mesh.twin[inner]] = 1;
  EXPECT_THAT([&] { Bff(mesh, seam); }, refuses_with("does not reach its outline"));
  const DiskCuts cuts = cut_to_disks(mesh, seam, {}, {});
  EXPECT_EQ(cuts.seam[inner], 1);
  EXPECT_EQ(Bff(mesh, cuts.seam).piece_count(), 1);
}

TEST(Cut, AFinOnAClosedSurfaceIsAPieceOfItsOwn) {
  shapes::Model model = shapes::sphere(4);
  model.triangles.push_back(
      {model.triangles[0][0], model.triangles[0][1], static_cast<Index>(model.positions.size())});
  model.positions.push_back({3, 3, 3});
  const Measures measures = lay_out(model).measures;
  EXPECT_EQ(measures.at("pieces"), 2);
  EXPECT_EQ(measures.at("flipped"), 0);
}

}  // namespace
}  // namespace seamline
