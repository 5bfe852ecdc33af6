// The last check of the graphs that make things: crossings, hidden faces, and lost parts and holes.
#include "support/files.h"
#include "support/sandbox.h"

namespace seamline {
namespace {

using testing::HasSubstr;
using testing::Not;

class SurfaceCheck : public Sandbox {
 protected:
  /// A cube as an object of an OBJ file, by relative indices.
  static std::string cube_named(const std::string& name, const Vec3& low, const Vec3& size) {
    std::string text = "o " + name + "\n";
    const shapes::Model cube = files::cube();
    for (const Vec3& p : cube.positions)
      text += "v " + files::words_of(low + 0.4 * Vec3{size[0] * p[0], size[1] * p[1], size[2] * p[2]}) + "\n";
    for (const Triangle& t : cube.triangles)
      text += fmt::format("f -{} -{} -{}\n", 8 - t[0], 8 - t[1], 8 - t[2]);
    return text;
  }

  /// Checks the text of one OBJ file against that of another.
  Outcome compare(const std::string& model, const std::string& result, const std::string& more = "") {
    write("model.obj", model);
    write("result.obj", result);
    return run_graph(R"(<read.mesh id="a" path="model.obj"/><read.mesh id="b" path="result.obj"/>
        <check.surface id="c" in="b" against="a" )" +
                     more + "/>");
  }

  const std::string body = cube_named("body", {0, 0, 0}, {40, 40, 40});
  const std::string arm = cube_named("arm", {30, 10, 10}, {40, 20, 20});
};

TEST_F(SurfaceCheck, CrossingPartsAreNamedWithAFlag) {
  EXPECT_THAT(compare(body + arm, body + arm),
              ends_with_status(4, {"'body' (face", "'arm' (face", "--drop 'arm'"}));
  EXPECT_EQ(report()["measures"]["crossing_faces"], 10);
  EXPECT_NEAR(report()["measures"]["hidden_pct"], 100.0 * 1600 / 13600, 0.5);
  EXPECT_EQ(report()["missed"].size(), 1);
  EXPECT_THAT(compare(body + arm, body + arm, R"(parts="separate")"),
              ends_with_status(0, {"'arm' (face", "passes through 'body'", "--parts union"}));
}

TEST_F(SurfaceCheck, ACrossingThatTheModelLacksGetsTheRemedy) {
  EXPECT_THAT(
      compare(body + cube_named("arm", {41, 10, 10}, {30, 20, 20}), body + arm, R"(remedy="more care")"),
      ends_with_status(4, {"do not cross in the model, so try more care"}));
}

TEST_F(SurfaceCheck, TouchingIsNeitherCrossingNorHiding) {
  const std::string leaf = "o leaf\nv 40 10 10\nv 40 30 12\nv 70 20 20\nf -3 -2 -1\n";
  const std::string all = body + cube_named("foot", {5, 5, -10}, {20, 20, 10.05}) + leaf;
  ASSERT_THAT(compare(all, all), ends_with_status(0));
  EXPECT_EQ(report()["measures"]["crossing_faces"], 0);
  EXPECT_LT(report()["measures"]["hidden_pct"], 0.1);
  EXPECT_EQ(report()["warnings"].size(), 0);
}

TEST_F(SurfaceCheck, LostAndCollapsedPartsAreNamed) {
  const std::string hat = cube_named("hat", {10, 10, 41}, {20, 20, 20});
  EXPECT_THAT(compare(body + hat, body),
              ends_with_status(0, {"'hat' (face 13) at (20, 20, 51) mm is lost", "--faces"}));
  EXPECT_THAT(compare(body + hat, body + cube_named("hat", {10, 10, 41}, {20, 20, 4})),
              ends_with_status(0, {"'hat' (face 13)", "collapsed"}));
  EXPECT_THAT(compare(body + hat, body + cube_named("hat", {10, 10, 41}, {20, 20, 12})),
              ends_with_status(0, {"some of 'hat'", "within 8 mm"}));
}

TEST_F(SurfaceCheck, ClosedAndShrunkHolesAreFound) {
  const auto plate = [](double pinch, bool open) {
    shapes::Model model = shapes::sheet(
        5, 5,
        [](double u, double v) {
          return Vec3{50 * u, 50 * v, 0};
        },
        [&](int i, int j) { return !open || i != 2 || j != 2; });
    for (Vec3& p : model.positions) {
      if (const Vec3 off = p - Vec3{25, 25, 0}; norm(off) < 8) p = p - pinch * off;
    }
    return model.obj();
  };
  EXPECT_THAT(compare(plate(0, true), plate(0, false)),
              ends_with_status(0, {"at (25, 25, 0) mm of 100 square mm is closed"}));
  EXPECT_THAT(compare(plate(0, true), plate(0.5, true)), ends_with_status(0, {"from 100 to 25 square mm"}));
  EXPECT_THAT(compare(plate(0, true), plate(0.05, true)).err, Not(HasSubstr("hole")));
  EXPECT_THAT(compare(shapes::pretzel(2).obj(), shapes::pretzel(1).obj()),
              ends_with_status(0, {"1 hole through", "is closed"}));
}

TEST_F(SurfaceCheck, AModelThatIsFittedToItsPagesHasLostNothing) {
  write("m.obj", shapes::joined(shapes::cap(4, 2), shapes::sphere(3), {3, 0, 0}).obj());
  ASSERT_THAT(seamline("run papercraft m.obj --effort low --only layout.obj"), ends_with_status(0));
  EXPECT_EQ(report()["measures"]["crossing_faces"], 0);
  EXPECT_THAT(report()["warnings"].dump(), Not(HasSubstr("sound")));
}

TEST_F(SurfaceCheck, EachGraphThatMakesThingsWarnsOfSeparateParts) {
  write("m.obj", body + arm);
  for (const std::string job : {"papercraft", "pattern", "developable"}) {
    EXPECT_THAT(seamline("run " + job + " m.obj --size 200mm --parts separate --only layout.obj"),
                ends_with_status(0, {"passes through 'body'"}));
    EXPECT_GT(report()["measures"]["crossing_faces"], 0);
  }
}

}  // namespace
}  // namespace seamline
