// Models of parts that are pushed into each other, in the graphs that make things.
#include <regex>

#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

class OneSkin : public Sandbox {
 protected:
  /// Cubes of 40 mm, the second moved by `offset`.
  void write_cubes(const Vec3& offset) const {
    shapes::Model cube = shapes::cube();
    for (Vec3& point : cube.positions) point = 40 * point;
    write("m.obj", shapes::joined(cube, cube, offset).obj());
  }

  double skin_figure(const char* key) const { return node("skin")["figures"][key]; }
  static constexpr const char* boat = " \"$SOURCE\"/docs/examples/boat.obj ";
};

TEST_F(OneSkin, CrossingPartsAreJoinedWithAWarningThatNamesAFace) {
  write_cubes({20, 20, 20});
  for (const std::string job : {"papercraft", "pattern", "developable"}) {
    ASSERT_THAT(seamline("run " + job + " m.obj --units mm --only layout.obj"),
                ends_with_status(0, {"faces cross others, first at face", "--parts separate"}));
    EXPECT_EQ(report()["measures"]["crossing_faces"], 0) << job;
    EXPECT_EQ(report()["measures"]["hidden_pct"], 0) << job;
    EXPECT_EQ(skin_figure("parts_after"), 1);
    EXPECT_NEAR(skin_figure("dropped_area_pct"), 12.5, 1e-6);
  }
}

TEST_F(OneSkin, TheOtherGraphsAndSeparatePartsKeepEveryFace) {
  write_cubes({20, 20, 20});
  for (const std::string command : {"unfold", "atlas", "flatten", "papercraft --parts separate"}) {
    ASSERT_THAT(seamline("run " + command + " m.obj --units mm"), ends_with_status(0));
    EXPECT_EQ(report()["measures"]["faces"], 24) << command;
  }
}

TEST_F(OneSkin, UnionBridgesAGapThatAutoLeaves) {
  write_cubes({40.01, 10, 10});
  for (const auto& [rule, parts] : {std::pair("auto", 2), {"union", 1}}) {
    ASSERT_THAT(seamline(std::string("run papercraft m.obj --units mm --only layout.obj --parts ") + rule),
                ends_with_status(0));
    EXPECT_EQ(skin_figure("parts_after"), parts);
  }
}

TEST_F(OneSkin, AHiddenPartIsNamed) {
  shapes::Model ball = shapes::sphere(1);
  for (Vec3& point : ball.positions) point = 3 * point;
  write("m.obj", ball.obj() + "o seed\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf -3 -2 -1\n");
  // The node mends for itself.
  EXPECT_THAT(run_graph(R"(<read.mesh id="a" path="m.obj"/><prepare.union id="skin" in="a"/>)"),
              ends_with_status(0, {"dropped 1 part", "'seed'", "face 13"}));
}

TEST_F(OneSkin, GroupsAndSeamsCarryOverAndThreadsChangeNothing) {
  const std::string nodes = R"(<read.mesh id="a" path="${input}"/><prepare.mend id="b" in="a"/>
      <prepare.seams id="c" in="b" from="19-23"/><prepare.union id="skin" in="c"/><write.mesh in="skin" path="skin.obj"/>)";
  ASSERT_THAT(run_graph(nodes, boat + std::string("--threads 1 -o one")), ends_with_status(0));
  ASSERT_THAT(run_graph(nodes, boat + std::string("--threads 3")), ends_with_status(0));
  const std::string skin = read("out/skin.obj");
  EXPECT_EQ(skin, read("one/skin.obj"));
  for (const std::string name : {"hull", "cabin", "mast", "sail"})
    EXPECT_THAT(skin, testing::HasSubstr("g " + name + "\n"));
  const std::regex seam("\nl \\d+ \\d+(?=\n)");
  EXPECT_EQ(std::distance(std::sregex_iterator(skin.begin(), skin.end(), seam), std::sregex_iterator()), 1);
}

TEST_F(OneSkin, ASheetIsTrimmedAgainWhereTheFitHasSwollenItsBody) {
  shapes::Model ball = shapes::sphere(8);
  for (Vec3& point : ball.positions) point = 50 * point;
  const shapes::Model fin = shapes::sheet(1, 1, [](double u, double v) {
    return Vec3{140 * u - 70, 3, 80 * v - 5};
  });
  write("m.obj", shapes::joined(ball, fin, {}).obj());
  ASSERT_THAT(seamline("run developable m.obj --units mm --effort low --max-error 3% --only layout.obj"),
              ends_with_status(0));
  EXPECT_EQ(report()["measures"]["crossing_faces"], 0);
}

TEST_F(OneSkin, ASheetGetsItsTabAndItsLineAlsoWhenTheModelIsFittedToThePage) {
  const shapes::Model fin = shapes::sheet(1, 1, [](double u, double v) {
    return Vec3{10 + 20 * u, 20, 30 + 30 * v};
  });
  shapes::Model cube = shapes::cube();
  for (Vec3& point : cube.positions) point = 40 * point;
  write("m.obj", shapes::joined(cube, fin, {}).obj());
  for (const std::string size : {"--units mm", ""}) {
    ASSERT_THAT(seamline("run papercraft m.obj " + size), ends_with_status(0));
    EXPECT_EQ(skin_figure("glued_edges"), 1);
    const auto sheets =
        nlohmann::json::parse(shell("/usr/bin/python3 \"$SOURCE\"/tests/host/read_sheets.py out").out);
    EXPECT_EQ(sheets["numbered_otherwise"], 0);
    EXPECT_EQ(sheets["numbered_twice"], 7 + 1);
    EXPECT_EQ(sheets["tabs"], 7 + 1);
  }
}

}  // namespace
}  // namespace seamline
