// The graphs pattern and developable on shapes and materials that their methods find hard.
#include <sstream>

#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using testing::HasSubstr;

class HardShapes : public Sandbox {
 protected:
  Outcome run(const std::string& graph, const shapes::Model& model, const std::string& flags) const {
    write("m.obj", model.obj());
    return again(graph, flags);
  }
  Outcome again(const std::string& graph, const std::string& flags) const {
    return seamline("run " + graph + " m.obj --only report.json --only layout.obj " + flags);
  }
  double measure(const char* name) const { return report()["measures"][name]; }
  double figure(const char* id, const char* name) const { return node(id)["figures"][name]; }

  /// A part of a ball, with square holes in rows.
  static shapes::Model holed_dome(int cells, int every) {
    return shapes::sheet(
        cells, cells,
        [](double u, double v) {
          return Vec3{u, v, -0.45 * ((u - 0.5) * (u - 0.5) + (v - 0.5) * (v - 0.5))};
        },
        [=](int i, int j) { return i % every != every / 2 || j % every != every / 2; });
  }

  /// A plate with so many square holes each way, whose faces are a little out of true.
  static shapes::Model grille(int holes) {
    const int cells = 2 * holes + 1;
    const auto is_solid = [=](int i, int j) {
      return std::min(i, j) >= 0 && std::max(i, j) < cells && (i % 2 == 0 || j % 2 == 0);
    };
    shapes::Model model;
    const auto add = [&](const Vec3& corner, const Vec3& a, const Vec3& b) {
      model = shapes::joined(
          model, shapes::sheet(2, 2, [&](double u, double v) { return corner + u * a + v * b; }), {});
    };
    const Vec3 x{1, 0, 0};
    const Vec3 y{0, 1, 0};
    const Vec3 z{0, 0, 1};
    for (int cell = 0; cell < cells * cells; ++cell) {
      const int i = cell % cells;
      const int j = cell / cells;
      if (!is_solid(i, j)) continue;
      const Vec3 at{1.0 * i, 1.0 * j, 0};
      add(at, y, x);
      add(at + z, x, y);
      if (!is_solid(i - 1, j)) add(at, z, y);
      if (!is_solid(i + 1, j)) add(at + x, y, z);
      if (!is_solid(i, j - 1)) add(at, x, z);
      if (!is_solid(i, j + 1)) add(at + y, z, x);
    }
    return shapes::shaken(shapes::welded(model), 1, {0.06, 0.06, 0.06});
  }
};

TEST_F(HardShapes, SmallHolesInStiffSheetKeepTheirSize) {
  ASSERT_THAT(run("developable", holed_dome(48, 8), "--size 200mm --effort low --max-error 3%"),
              ends_with_status(0));
  EXPECT_GT(figure("fit", "nets"), 0);
  EXPECT_LT(measure("strain_max_pct"), 1);
  EXPECT_LE(measure("pieces"), 5);
  EXPECT_EQ(nlohmann::json::parse(seamline("inspect --json out/layout.obj").out)["boundary_loops"], 37);
  EXPECT_THAT(node("sound")["warnings"], testing::IsEmpty());  // It warns of holes that shrink.
}

TEST_F(HardShapes, APatternDoesNotCutFromHoleToHole) {
  ASSERT_THAT(run("pattern", holed_dome(24, 4), "--size 400mm"), ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 1);
  EXPECT_LT(measure("seam_length"), 1);
}

TEST_F(HardShapes, PiecesFitTheRollWithTheirTabs) {
  for (const std::string size : {"192mm", "198mm"}) {
    ASSERT_THAT(run("developable", shapes::cube(), "--roll-width 200mm --size " + size), ends_with_status(0));
    EXPECT_EQ(figure("nest", "width_mm"), 200);
    EXPECT_LE(measure("pieces"), 12);
  }
  // An edge that is no seam has no tab.
  ASSERT_THAT(run("developable", shapes::flat_sheet(1, 1), "--roll-width 200mm --size 198mm"),
              ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 1);
}

TEST_F(HardShapes, ABallFromANarrowRollIsMadeOfGores) {
  ASSERT_THAT(run("pattern", shapes::sphere(6), "--size 400mm --roll-width 190mm"), ends_with_status(0));
  EXPECT_LE(measure("pieces"), 8);
  EXPECT_GT(measure("smallest_piece_pct"), 10);
}

TEST_F(HardShapes, APanelForANarrowRollIsCutLengthwise) {
  const auto panel = [](double u, double v) { return Vec3{u, 0.45 * v, 0}; };
  ASSERT_THAT(run("pattern", shapes::sheet(1, 1, panel), "--size 1000mm --roll-width 150mm"),
              ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 4);
  EXPECT_LT(figure("sew", "seams_mm"), 3100);
}

TEST_F(HardShapes, ARollThatLeavesOnlyRibbonsIsRefusedWithTheFlagsToChange) {
  for (const std::string width : {"30", "25"}) {
    EXPECT_THAT(run("pattern", shapes::sphere(4), "--size 400mm --roll-width " + width + "mm"),
                ends_with_status(
                    3, {"a roll of " + width + " mm", "allowances of 10 mm", "--roll-width", "--allowance"}));
  }
}

TEST_F(HardShapes, AConeOfThinFacesIsCutAtItsRim) {
  shapes::Model cone{{{0, 0, 4}, {0, 0, 0}}};
  constexpr Index sides = 48;
  for (Index i = 0; i < sides; ++i) {
    cone.positions.push_back({std::cos(2 * pi * i / sides), std::sin(2 * pi * i / sides), 0});
    cone.triangles.push_back({0, 2 + i, 2 + (i + 1) % sides});
    cone.triangles.push_back({1, 2 + (i + 1) % sides, 2 + i});
  }
  ASSERT_THAT(run("pattern", cone, "--size 400mm"), ends_with_status(0, {"no seams flow"}));
  EXPECT_EQ(measure("pieces"), 2);
  EXPECT_EQ(measure("faces"), 2 * sides);
  EXPECT_LT(measure("strain_max_pct"), 1e-3);
}

TEST_F(HardShapes, EveryCutterOfAPatternShunsPaint) {
  const shapes::Model ball = shapes::sphere(7);
  const Vec3 middle = unit(Vec3{1, 1, 0.3});
  std::ostringstream painted;
  for (const Vec3& p : ball.positions)
    painted << "v " << p[0] << ' ' << p[1] << ' ' << p[2]
            << (dot(p, middle) > 0.86 ? " 0 0 0\n" : " 1 1 1\n");
  write("m.obj", painted.str() + ball.obj().substr(ball.obj().find("\nf ")));
  ASSERT_THAT(run_graph(R"(<read.mesh id="m" path="m.obj"/>
<cut.variational id="flow" in="m" paint="1000" max-strain="15%" steps="100"/><prepare.prices id="priced" in="m" from="flow"/>
<cut.limit id="curved" in="flow" max-strain="15%" along="smooth" keep="own" effort="low"/>
<cut.limit id="straight" in="priced" max-strain="15%" along="smooth" effort="low"/>
<write.seams in="curved" path="curved.obj"/><write.seams in="straight" path="straight.obj"/>)"),
              ends_with_status(0));
  for (const std::string name : {"curved", "straight"}) {
    std::istringstream text(read("out/" + name + ".obj"));
    double nearest = -1;
    for (std::string word; text >> word;) {
      Vec3 p{};
      if (word == "v" && text >> p[0] >> p[1] >> p[2]) nearest = std::max(nearest, dot(unit(p), middle));
    }
    EXPECT_GT(nearest, 0) << name;
    EXPECT_LT(nearest, 0.9) << name;
  }
}

TEST_F(HardShapes, TheChoiceShunsSeamsThatRunThroughPaint) {
  write("m.obj", shapes::sphere(6).obj());
  ASSERT_THAT(run_graph(R"(<read.mesh id="m" path="m.obj"/><test.wishes id="painted" in="m"/>
<prepare.seams id="all" in="painted" from="5deg"/><cut.topology id="many" in="all"/><flatten.isometric id="dear" in="many"/>
<cut.limit id="few" in="painted" max-strain="30%" effort="low"/><flatten.isometric id="cheap" in="few"/>
<choose.best id="best" in="dear cheap" by="distortion"/>)"),
              ends_with_status(0));
  EXPECT_EQ(figure("best", "seamline.chosen"), 2);
}

TEST_F(HardShapes, ManyHandlesAreFoldedFromLargerFacetsWithoutATryAtPatches) {
  ASSERT_THAT(run("developable", grille(5), "--size 300mm"),
              ends_with_status(0, {"no smooth patches fit", "too many sharp edges"}));
  EXPECT_EQ(figure("fit", "nets"), 0);
  EXPECT_EQ(figure("fit", "faceted_pct"), 100);
  EXPECT_LT(measure("faces"), 1000);
  EXPECT_LE(measure("hausdorff_pct"), 2);
  EXPECT_LT(measure("strain_max_pct"), 1e-3);
  EXPECT_EQ(measure("flipped") + measure("overlapping") + measure("crossing_faces"), 0);
  EXPECT_EQ(nlohmann::json::parse(seamline("inspect --json out/layout.obj").out)["genus"], 25);
}

TEST_F(HardShapes, PatchesThatWouldCrossGiveWayToFacets) {
  // Two walls a hair apart.
  const shapes::Model wall = shapes::shaken(holed_dome(6, 20), 1, {0, 0, 0.07});
  ASSERT_THAT(run("developable", shapes::joined(wall, wall, {0, 0, 0.003}),
                  "--size 300mm --effort low --max-error 4%"),
              ends_with_status(0, {"no smooth patches fit"}));
  EXPECT_EQ(measure("crossing_faces"), 0);
  EXPECT_LE(measure("hausdorff_pct"), 4);
}

TEST_F(HardShapes, SimplifyingToAnErrorKeepsTheFacesThatItNeeds) {
  write("m.obj", shapes::sphere(12).obj());
  const auto faces_for = [&](double error) {
    EXPECT_THAT(
        run_graph("<read.mesh id='m' path='m.obj'/><prepare.simplify id='s' in='m' down-to='20' max-error='" +
                  std::to_string(error) + "%'/>"),
        ends_with_status(0));
    EXPECT_LT(figure("s", "hausdorff_pct"), 1.3 * error);
    return figure("s", "faces_after");
  };
  EXPECT_LT(2 * faces_for(2), faces_for(0.4));
  EXPECT_THAT(run_graph("<generate.sphere id='m'/><prepare.simplify in='m' faces='9' max-error='1%'/>"),
              ends_with_status(2, {"not both"}));
}

TEST_F(HardShapes, AMissedLimitIsSaidOnceWithItsFlag) {
  ASSERT_THAT(run("pattern", shapes::urchin(10), "--size 400mm --max-strain 0.2% --time-limit 0.001"),
              ends_with_status(4));
  int said = 0;
  const std::vector<std::string> missed = report()["missed"];
  for (const std::string& text : missed) said += text.find("strain") != std::string::npos ? 1 : 0;
  EXPECT_EQ(said, 1);
  EXPECT_THAT(report()["missed"].dump(), HasSubstr("% would allow that"));
  EXPECT_THAT(report()["missed"].dump(), HasSubstr("; --max-strain "));
  EXPECT_THAT(node("result/check")["notes"].dump(), HasSubstr("said before"));

  ASSERT_THAT(run("developable", shapes::cube(), "--size 198mm --roll-width 200mm --patches 6"),
              ends_with_status(4, {"--patches 12 would allow that"}));
  EXPECT_EQ(report()["missed"].size(), 1);
}

TEST_F(HardShapes, BranchesThatBothCountEachSayTheirMissAndNameNoFlagThatIsLacking) {
  write("m.obj", shapes::cap(4, 1.2).obj());
  ASSERT_THAT(
      run_graph(R"(<read.mesh id="m" path="m.obj"/><cut.topology id="c" in="m"/><flatten.bff id="f" in="c"/>
<check.layout id="a" in="f" max-strain="1%"/><check.layout id="b" in="f" max-strain="2%"/><check.layout in="b" max-strain="3%"/>)"),
      ends_with_status(4));
  const std::string missed = report()["missed"].dump();
  EXPECT_THAT(missed, testing::AllOf(HasSubstr("limit of 1%"), HasSubstr("limit of 2%"),
                                     testing::Not(HasSubstr("limit of 3%")), testing::Not(HasSubstr("--"))));
}

}  // namespace
}  // namespace seamline
