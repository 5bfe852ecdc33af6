// The graph `developable` and its fitter, as a user runs them.
#include <sstream>

#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using testing::HasSubstr;

class Developable : public Sandbox {
 protected:
  Outcome fit(const shapes::Model& model, const std::string& arguments) const {
    write("m.obj", model.obj());
    return run(arguments);
  }
  Outcome run(const std::string& arguments) const {
    return seamline("run developable m.obj --size 200mm --effort low " + arguments);
  }
  void generate(const std::string& shape) const {
    ASSERT_THAT(run_graph("<" + shape + R"( id="m"/><write.mesh in="m" path="m.*"/>)", "-o ."),
                ends_with_status(0));
  }
  double measure(const char* name) const { return report()["measures"][name]; }

  /// Small defects alone prove little: a fine sphere has them too, and so has a crumpled one.
  void expect_sound(int pieces, double error) const {
    EXPECT_LE(measure("pieces"), pieces);
    EXPECT_LE(measure("hausdorff_pct"), error);
    EXPECT_EQ(measure("flipped") + measure("overlapping"), 0);
    EXPECT_NEAR(measure("scale"), 1, 1e-3);
    EXPECT_LE(measure("strain_p99_pct"), 1);
    EXPECT_LE(measure("seam_mismatch_pct"), 0.5);
    EXPECT_LE(measure("defect_max"), 0.005);
    EXPECT_LE(measure("creased_pct"), 2);
    EXPECT_GE(measure("smallest_piece_pct"), 0.2);
    EXPECT_LE(measure("seam_length"), 3 * std::sqrt(measure("pieces")));
  }

  nlohmann::json topology(const std::string& file) const {
    const nlohmann::json found = nlohmann::json::parse(seamline("inspect --json " + file).out);
    return {found.at("parts"), found.at("genus"), found.at("boundary_loops")};
  }
};

shapes::Model rough_tube(double top) {
  return shapes::shaken(shapes::tube(50, 14, 2, [=](double t) { return 1 + (top - 1) * t; }), 1,
                        {0.008, 0.008, 0.02});
}

shapes::Model sliver() {
  return {{{0, 0, 0}, {1, 0, 0}, {0.5, 0.004, 0}, {0.6, 0.002, 0.003}},
          {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}};
}

shapes::Model bead() {
  shapes::Model ball = shapes::sphere(6);
  for (Vec3& p : ball.positions) p = 0.08 * p;
  return ball;
}

TEST_F(Developable, ExactShapesAreOnlyCut) {
  for (const auto& [shape, pieces] : {std::pair{"generate.cylinder", 1},
                                      {"generate.cone", 1},
                                      {R"(generate.cone top-diameter="40")", 1},
                                      {R"(generate.cylinder closed="true")", 3},
                                      {"generate.box", 6},
                                      {R"(generate.box segments="7")", 6}}) {
    SCOPED_TRACE(shape);
    generate(shape);
    ASSERT_THAT(run("--only layout.obj --patches " + std::to_string(pieces)),
                ends_with_status(0, {"only cut"}));
    EXPECT_LT(node("fit")["figures"]["hausdorff_pct"], 1e-9);
    ASSERT_THAT(run("--patches 8"), ends_with_status(0));
    expect_sound(pieces, 1e-9);
  }
}

TEST_F(Developable, ElbowsReducersAndGuttersAreCutAtTheirMitres) {
  const auto elbow = [](int gores, double share) {
    return shapes::welded(shapes::sheet(32, gores, [=](double u, double v) {
      const double step = pi / 2 / (gores - 1);
      const double angle = std::clamp((v * gores - 0.5) * step, 0.0, pi / 2);
      const Vec2 round = direction(2 * pi * share * u);
      const Vec2 at = (3 + round[0]) / (v > 0 && v < 1 ? std::cos(step / 2) : 1) * direction(angle);
      return Vec3{at[0], round[1], at[1]};
    }));
  };
  const shapes::Model reducer = shapes::tube(32, 3, 3, [](double t) { return t < 0.5 ? 1 : 0.75; });
  for (const auto& [model, pieces] :
       {std::pair{elbow(2, 1), 2}, {elbow(5, 1), 5}, {elbow(3, 0.6), 3}, {reducer, 3}}) {
    ASSERT_THAT(fit(model, ""), ends_with_status(0));
    EXPECT_EQ(measure("pieces"), pieces);
    EXPECT_LT(measure("hausdorff_pct"), 1e-6);
  }
}

TEST_F(Developable, ABoxFromFewerPiecesIsFolded) {
  ASSERT_THAT(fit(shapes::cube(), "--patches 2"), ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 2);
  EXPECT_EQ(node("joints")["figures"]["bends"], 4);
  EXPECT_LT(measure("strain_max_pct"), 1e-6);
}

TEST_F(Developable, ARoughCylinderIsOnePiece) {
  ASSERT_THAT(fit(rough_tube(1), "--patches 1"), ends_with_status(0));
  expect_sound(1, 0.4);
  EXPECT_GT(node("fit")["figures"]["nets"], 0);
}

TEST_F(Developable, ARoughConeKeepsItsPoint) {
  shapes::Model cone = shapes::cap(12, 1);
  for (Vec3& p : cone.positions) p[2] = -1.5 * std::hypot(p[0], p[1]);
  ASSERT_THAT(fit(shapes::shaken(cone, 1, {0.004, 0.004, 0.004}), "--patches 2"), ends_with_status(0));
  expect_sound(2, 1);
}

TEST_F(Developable, RoundedConesOfAnySlopeAreOnePieceAsTheyAre) {
  for (const double slope : {0.3, 1.5, 6.0}) {
    SCOPED_TRACE(slope);
    shapes::Model cone = shapes::welded(shapes::tube(40, 12, slope, [](double t) { return 1 - t; }));
    cone = shapes::shaken(shapes::disguised(cone, 1, 1), 2, {5e-5, 5e-5, 5e-5});
    ASSERT_THAT(fit(cone, "--patches 2"), ends_with_status(0, {"only cut"}));
    expect_sound(1, 0.05);
  }
}

TEST_F(Developable, ALongThinPipeKeepsItsGirth) {
  const shapes::Model pipe =
      shapes::shaken(shapes::tube(16, 60, 66, [](double) { return 1.0; }), 1, {0.04, 0.04, 0.2});
  ASSERT_THAT(fit(pipe, "--patches 1 --tabs 0"), ends_with_status(0));
  EXPECT_GT(node("fit")["figures"]["nets"], 0);
  EXPECT_NEAR(measure("area_ratio"), 1, 0.05);
}

TEST_F(Developable, CreasesStaySharpUnlessTheyAreToBeRounded) {
  shapes::Model pillow = shapes::sphere(10);  // A cube whose sides bulge a little.
  for (Vec3& p : pillow.positions)
    p = (0.97 / std::max({std::abs(p[0]), std::abs(p[1]), std::abs(p[2])}) + 0.03) * p;
  ASSERT_THAT(fit(pillow, "--patches 6"), ends_with_status(0));
  expect_sound(6, 0.4);
  EXPECT_NEAR(measure("seam_length"), 12 / std::sqrt(6.0), 0.05);
  const double sharp = measure("hausdorff_pct");
  ASSERT_THAT(run("--patches 6 --set fit.crease-angle=180deg"), ends_with_status(0));
  EXPECT_GT(measure("hausdorff_pct"), sharp);
}

TEST_F(Developable, ASphereGivesAllFilesAndTheSameBytesOnAnyThreads) {
  const std::string flags = "--patches 9 --rulings true --set fit.nets=nets.obj";
  ASSERT_THAT(fit(shapes::sphere(10), flags + " --threads 2"), ends_with_status(0, {"patches, within"}));
  expect_sound(9, 1.6);
  EXPECT_GT(node("fit")["figures"]["candidates"], 4);
  EXPECT_NEAR(node("fit")["figures"]["rms_pct"], measure("rms_pct"), 1e-9);
  EXPECT_GT(node("joints")["figures"]["tabs"], 50);
  EXPECT_GT(node("joints")["figures"]["rulings"], 50);
  EXPECT_THAT(read("out/nets.obj"), HasSubstr("\ng net-3\n"));
  ASSERT_THAT(run(flags + " --threads 1 -o one"), ends_with_status(0));
  for (const std::string name : {"layout.obj", "nets.obj", "sheet-01.svg", "cut-01.dxf", "sheets.pdf"})
    EXPECT_TRUE(read("out/" + name) == read("one/" + name)) << name;
}

TEST_F(Developable, HandlesHolesAndPartsStayAtAnyScale) {
  const shapes::Model both = shapes::joined(shapes::torus(24, 10), shapes::cap(8, 1.2), {0, 0, 2});
  write("m.obj", shapes::disguised(both, 3, 1e-4).obj());
  ASSERT_THAT(run("--patches 10"), ends_with_status(0));
  expect_sound(10, 2);
  EXPECT_EQ(topology("out/layout.obj"), (nlohmann::json{2, 1, 1}));
}

TEST_F(Developable, EachPartIsFittedOrCutOnItsOwn) {
  const shapes::Model model =
      shapes::joined(shapes::joined(shapes::cube(), sliver(), {0, 0, -2}), bead(), {0, 0, 2});
  ASSERT_THAT(fit(model, "--tabs 0 --threads 2"), ends_with_status(0, {"2 of 3 parts are only cut"}));
  EXPECT_EQ(topology("out/layout.obj"), (nlohmann::json{3, 0, 0}));
  EXPECT_LE(measure("defect_max"), 0.005);
  EXPECT_LT(measure("hausdorff_pct"), 0.6);  // The bead keeps its shape, though 2% would let it be crushed.
  EXPECT_LT(measure("faces"), 6000);
  ASSERT_THAT(run("--tabs 0 --threads 1 --only layout.obj -o one"), ends_with_status(0));
  EXPECT_TRUE(read("out/layout.obj") == read("one/layout.obj"));
}

TEST_F(Developable, WhatCollapsesKeepsItsFacetsAndSaysSo) {
  EXPECT_THAT(fit(sliver(), "--tabs 0 --set fit.crease-angle=180deg"),
              ends_with_status(4, {"no smooth patches fit the model", "papercraft"}));
  EXPECT_NEAR(measure("area_ratio"), 1, 1e-6);
  EXPECT_EQ(measure("flipped") + measure("overlapping"), 0);
}

TEST_F(Developable, PartsOfFewFacetsAreOnlyCutIfThePatchesAllow) {
  const shapes::Model gem = shapes::shaken(shapes::sphere(2), 1, {0.05, 0.05, 0.05});
  ASSERT_THAT(fit(shapes::joined(shapes::cube(), gem, {0, 0, 3}), "--patches 40 --tabs 0"),
              ends_with_status(0, {"only cut"}));
  EXPECT_LT(measure("hausdorff_pct"), 1e-6);
}

TEST_F(Developable, PartsKeepTheirGroups) {
  const shapes::Model model = shapes::joined(shapes::cube(), bead(), {0, 0, 2});
  std::ostringstream obj;
  obj << shapes::Model{model.positions}.obj();
  for (std::size_t face = 0; face < model.triangles.size(); ++face) {
    const auto [a, b, c] = model.triangles[face];
    obj << (face < 12 ? "g box" : "g bead") << "\nf " << a + 1 << ' ' << b + 1 << ' ' << c + 1 << '\n';
  }
  write("m.obj", obj.str());
  ASSERT_THAT(run_graph(R"(<read.mesh id="m" path="m.obj"/><fit.wrap id="fit" in="m" effort="low"/>
      <write.mesh in="fit" path="fit.*"/>)"),
              ends_with_status(0));
  EXPECT_EQ(shell("awk '/^g /{g=$2} /^f /&&g==\"box\"{n++} END{print n}' out/fit.obj").out, "12\n");
  EXPECT_THAT(read("out/fit.obj"), HasSubstr("g bead"));
}

TEST_F(Developable, TheNarrowRimOfAPlateIsFoldedAndNotCutOff) {
  shapes::Model plate = shapes::cube();
  for (Vec3& p : plate.positions) p[2] /= 400;
  ASSERT_THAT(fit(plate, "--tabs 0"), ends_with_status(0, {"only cut"}));
  EXPECT_EQ(measure("pieces"), 2);
  EXPECT_LT(measure("strain_max_pct"), 1e-6);
}

TEST_F(Developable, LimbsAreNotLost) {
  ASSERT_THAT(fit(shapes::urchin(16), "--patches 16"), ends_with_status(0));
  expect_sound(16, 2.5);
}

TEST_F(Developable, ASmallerErrorTakesMorePatches) {
  ASSERT_THAT(fit(shapes::cap(10, pi / 2), "--max-error 3%"), ends_with_status(0));
  expect_sound(3, 3);
  const double few = measure("pieces");
  ASSERT_THAT(run("--max-error 0.7%"), ends_with_status(0));
  expect_sound(14, 0.7);
  EXPECT_GT(measure("pieces"), few);
}

TEST_F(Developable, LimitsThatCannotBothHoldGiveStatus4AndASoundResult) {
  ASSERT_THAT(fit(shapes::sphere(8), "--patches 3 --max-error 0.5%"),
              ends_with_status(4, {"with 3 patches", "max-error is 0.5%"}));
  expect_sound(3, 4);
  EXPECT_THAT(files_in("out"), testing::Contains("sheets.pdf"));
}

TEST_F(Developable, OnePatchForABallIsMissed) {
  EXPECT_THAT(fit(shapes::sphere(8), "--patches 1 --time-limit 1 --only layout.obj"),
              ends_with_status(4, {"there are 2 patches"}));
}

TEST_F(Developable, ThePapersProjectionAloneIsAsCloseAsInThePaper) {
  ASSERT_THAT(fit(shapes::sphere(10), "--patches 9 --set fit.refine=false"), ends_with_status(0));
  expect_sound(9, 4.5);
  EXPECT_EQ(node("fit")["figures"]["candidates"], 0);
}

TEST_F(Developable, OwnSeamsAndMaterialsStay) {
  const shapes::Model dome = shapes::cap(8, 1);
  std::ostringstream obj;
  obj << shapes::Model{dome.positions}.obj();
  for (std::size_t face = 0; face < dome.triangles.size(); ++face) {
    const auto [a, b, c] = dome.triangles[face];
    obj << (std::max({a, b, c}) <= 60 ? "g crown" : "g brim") << "\nf " << a + 1 << ' ' << b + 1 << ' '
        << c + 1 << '\n';
  }
  write("m.obj", obj.str());
  ASSERT_THAT(run_graph(R"(<read.mesh id="m" path="${input}"/><prepare.seams id="own" in="m" from="groups"/>
      <fit.wrap id="fit" in="own" max-error="20%" effort="low"/><write.mesh in="fit" path="fit.*"/>)",
                        "m.obj"),
              ends_with_status(0));
  EXPECT_EQ(node("fit")["figures"]["patches"], 2);
  EXPECT_THAT(read("out/fit.obj"), testing::AllOf(HasSubstr("crown"), HasSubstr("brim")));
}

TEST_F(Developable, PiecesAreDividedForTheRoll) {
  generate(R"(generate.cylinder height="100")");
  ASSERT_THAT(run("--roll-width 150mm"), ends_with_status(0));
  EXPECT_GT(measure("pieces"), 1);
  EXPECT_LT(measure("strain_max_pct"), 1e-3);
  EXPECT_THAT(run("--roll-width 150mm --patches 1"), ends_with_status(4, {"pieces"}));
}

TEST_F(Developable, AModelTooSmallForItsTabsIsRefusedBeforeTheFit) {
  write("m.obj", shapes::sphere(6).obj());
  EXPECT_THAT(seamline("run developable m.obj"), ends_with_status(3, {"--size", "--units"}));
  EXPECT_EQ(node("fit")["state"], "skipped");
}

}  // namespace
}  // namespace seamline
