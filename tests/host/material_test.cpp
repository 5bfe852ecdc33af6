// What decides how much material a job takes, and whether the cut pieces are of use.
#include <fmt/format.h>

#include <regex>

#include "support/nets.h"
#include "support/sandbox.h"

namespace seamline {
namespace {

class Cutting : public Sandbox {
 protected:
  Outcome run(const std::string& graph, const shapes::Model& model, const std::string& flags) const {
    write("m.obj", model.obj());
    return seamline("run " + graph + " m.obj --units mm " + flags);
  }

  static shapes::Model panel(double width, double length, int columns = 1, int rows = 1) {
    return shapes::sheet(columns, rows, [=](double u, double v) { return Vec3{width * u, length * v, 0}; });
  }

  /// Askew, and with the six digits that many exporters write.
  static shapes::Model exported(const shapes::Model& model) {
    shapes::Model rounded = model;
    for (Vec3& position : rounded.positions) {
      const Vec2 askew = in_frame({position[0], position[1]}, direction(0.4));
      position = {std::round(1000 * askew[0]) / 1000, std::round(1000 * askew[1]) / 1000, position[2]};
    }
    return rounded;
  }

  /// The widths of the closed cuts of the first sheet, in the order of the file.
  std::vector<long> closed_cuts() const {
    std::vector<long> widths;
    std::istringstream lines(read("out/cut-01.svg"));
    for (std::string line; std::getline(lines, line);) {
      if (!line.ends_with("Z\"/>")) continue;
      std::istringstream numbers(
          std::regex_replace(line.substr(line.find(" d=")), std::regex("[^-.0-9]"), " "));
      Box<2> box;
      for (Vec2 point; numbers >> point[0] >> point[1];) box.add(point);
      widths.push_back(std::lround(box.size()[0]));
    }
    return widths;
  }
};

TEST_F(Cutting, APanelAsWideAsTheRollStaysWhole) {
  for (const shapes::Model& model : {panel(300, 900, 3, 6), exported(panel(300, 900, 3, 6))}) {
    for (const auto& [graph, flags] : {std::pair("pattern", "--roll-width 300mm --allowance 0"),
                                       {"pattern", "--roll-width 320mm"},
                                       {"developable", "--roll-width 300mm --tabs 0"}}) {
      ASSERT_THAT(run(graph, model, flags), ends_with_status(0));
      EXPECT_EQ(report()["measures"]["pieces"], 1) << graph << " " << flags;
    }
  }
  ASSERT_THAT(run("developable", panel(300, 400, 3, 4), "--roll-width 299.9mm"), ends_with_status(0));
  EXPECT_GT(report()["measures"]["pieces"], 1);
}

TEST_F(Cutting, FourSquaresAndTheirGapsFillOnePage) {
  shapes::Model squares;
  for (int i = 0; i < 4; ++i) squares = shapes::joined(squares, panel(100, 100), {0, 0, 20.0 * i});
  for (const char* graph : {"papercraft", "developable"}) {
    ASSERT_THAT(run(graph, squares, "--tabs 0 --page 222x229mm"), ends_with_status(0));
    EXPECT_EQ(node("nest")["figures"]["sheets"], 1) << graph;
  }
}

TEST_F(Cutting, APartWithoutCutsMayFillThePage) {
  const shapes::Model tent = shapes::sheet(2, 1, [](double u, double v) {
    return Vec3{112.8 * u, 268 * v, u == 0.5 ? 75.2 : 0};  // Two slopes of 94 mm.
  });
  for (const shapes::Model& model : {panel(185, 265), exported(panel(190, 270, 2, 3)), tent}) {
    ASSERT_THAT(run("papercraft", model, ""), ends_with_status(0));
    EXPECT_THAT(report()["warnings"], testing::IsEmpty());
    EXPECT_EQ(report()["measures"]["pieces"], 1);
    EXPECT_EQ(node("nest")["figures"]["sheets"], 1);
  }
  const shapes::Model box = lathed(4, {{0, 0}, {30, 0}, {30, 40}, {0, 40}});
  const shapes::Model others = shapes::joined(box, panel(250, 250), {0, 0, -50});
  ASSERT_THAT(run("papercraft", shapes::joined(others, panel(185, 265), {0, 0, 90}), ""),
              ends_with_status(0, {"had to divide 1 flat face"}));
  EXPECT_EQ(report()["measures"]["pieces"], 1 + 2 + 1);
  EXPECT_EQ(node("tabs")["figures"]["edges_without_tab"], 0);
}

TEST_F(Cutting, APieceInAHoleIsCutBeforeThatHole) {
  const shapes::Model ring = lathed(24, {{85, 0}, {60, 0}});
  const shapes::Model disc = lathed(24, {{50, 30}, {10, 30}});
  for (const auto& [graph, flags] :
       {std::pair("papercraft", ""), {"pattern", "--allowance 0"}, {"developable", "--tabs 0"}}) {
    ASSERT_THAT(run(graph, shapes::joined(ring, disc, {}), flags), ends_with_status(0));
    const auto near = [](long width) { return testing::AllOf(testing::Ge(width - 2), testing::Le(width)); };
    EXPECT_THAT(closed_cuts(), testing::ElementsAre(near(20), near(100), near(120), near(170))) << graph;
  }
}

TEST_F(Cutting, TheDxfSaysThatItIsMetric) {
  ASSERT_THAT(run("papercraft", panel(50, 50), ""), ends_with_status(0));
  const std::string dxf = read("out/cut-01.dxf");
  EXPECT_LT(dxf.find("  9\n$MEASUREMENT\n 70\n1\n"), dxf.find("ENDSEC"));
}

TEST_F(Cutting, AShallowTabIsNamedUnlessItWasAskedFor) {
  const shapes::Model canopy = lathed(6, {{60, 0}, {0, 4}});
  ASSERT_THAT(run("papercraft", canopy, ""),
              ends_with_status(0, {"1 tab is less than 2 mm deep, at the edge between vertices"}));
  EXPECT_EQ(node("tabs")["figures"]["shallow_tabs"], 1);
  ASSERT_THAT(run("papercraft", lathed(6, {{60, 0}, {0, 40}}), "--tabs 1mm"), ends_with_status(0));
  EXPECT_THAT(report()["warnings"], testing::IsEmpty());
}

TEST_F(Cutting, AHoleThatTheAllowanceFillsIsNamed) {
  const auto washer = [](double radius) { return lathed(32, {{60, 0}, {30, 0}, {radius, 0}}); };
  ASSERT_THAT(run("pattern", washer(2.5), ""),
              ends_with_status(0, {"lost 1 hole in the allowance, at face"}));
  EXPECT_EQ(closed_cuts().size(), 1U);
  ASSERT_THAT(run("pattern", washer(2.5), "--allowance 1mm"), ends_with_status(0));
  EXPECT_EQ(node("sew")["figures"]["lost_holes"], 0);
  EXPECT_EQ(closed_cuts().size(), 2U);
  // A seam leads to the hole, and then two halves share it.
  const shapes::Model model = washer(4);
  std::string seams;
  for (const double side : {1, -1}) {
    for (const double radius : {4, 30, 60}) {
      const auto is_there = [&](const Vec3& at) { return norm(at - Vec3{side * radius, 0, 0}) < 1e-6; };
      const auto number = std::ranges::find_if(model.positions, is_there) - model.positions.begin() + 1;
      seams += (radius == 4 ? " --seams " : "-") + std::to_string(number);
    }
    ASSERT_THAT(run("pattern", model, seams), ends_with_status(0));
    EXPECT_EQ(node("sew")["figures"]["lost_holes"], 1) << seams;
  }
  // The hem of a thin tube is straight in the plane.
  ASSERT_THAT(run("pattern", lathed(12, {{4, 0}, {4, 50}, {4, 100}}), ""), ends_with_status(0));
  EXPECT_EQ(node("sew")["figures"]["lost_holes"], 0);
}

TEST_F(Cutting, FoldsBelowTheLeastAngleGetNoLine) {
  // Three bends across a strip, of 0.5, 3 and 40 degrees.
  std::vector<Vec2> profile{{0, 0}};
  for (const double degrees : {0.0, 0.5, 3.5, 43.5})
    profile.push_back(profile.back() + 40.0 * direction(degrees * pi / 180));
  const shapes::Model strip = shapes::sheet(4, 1, [&](double u, double v) {
    const Vec2 at = profile[std::lround(4 * u)];
    return Vec3{at[0], 50 * v, at[1]};
  });
  for (const auto& [flags, folds] :
       {std::pair("", 3), {"--least-fold 1deg", 2}, {"--least-fold 3deg", 2}, {"--least-fold 5", 1}}) {
    ASSERT_THAT(run("papercraft", strip, flags), ends_with_status(0));
    EXPECT_EQ(node("tabs")["figures"]["folds"], folds) << flags;
  }
  for (const auto& [flags, bends] : {std::pair("", 2), {"--set joints.least-fold=5deg", 1}}) {
    ASSERT_THAT(run("developable", strip, flags), ends_with_status(0));
    EXPECT_EQ(node("joints")["figures"]["bends"], bends) << flags;
  }
  // Nor is a tab folded there.
  ASSERT_THAT(run("papercraft", lathed(24, {{30, 0}, {30, 50}}), "--least-fold 20deg"), ends_with_status(0));
  EXPECT_THAT(read("out/cut-01.svg"), testing::Not(testing::HasSubstr("mountain")));
}

TEST_F(Cutting, AMissedLimitHasTheDigitsThatShowIt) {
  write("m.obj", lathed(12, {{100, 0}, {50, 12}, {0, 16}}).obj());
  ASSERT_THAT(seamline("run atlas m.obj --cutter cut.topology"), ends_with_status(0));
  const double distortion = report()["measures"]["distortion"];
  ASSERT_THAT(distortion, testing::AllOf(testing::Gt(4.000002), testing::Lt(4.001)));
  const std::string limit = fmt::format("{:.7f}", distortion - 2e-7);
  const Outcome outcome = seamline("run atlas m.obj --cutter cut.topology --max-distortion " + limit);
  ASSERT_THAT(outcome, ends_with_status(4, {fmt::format("{}", std::stod(limit))}));
  std::smatch found;
  ASSERT_TRUE(std::regex_search(outcome.err, found, std::regex("distortion is (4\\.[0-9]+)")));
  EXPECT_GT(std::stod(found[1]), std::stod(limit));
}

}  // namespace
}  // namespace seamline
