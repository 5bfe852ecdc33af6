// The shipped graph, from a file to files.
#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using testing::ElementsAre;

class DartsGraph : public Sandbox {
 protected:
  Outcome darts(const shapes::Model& model, const std::string& arguments = "") const {
    write("m.obj", model.obj());
    return seamline("run darts m.obj " + arguments);
  }

  /// The two nodes alone, with these attributes on the first.
  Outcome nodes(const shapes::Model& model, const std::string& attributes,
                const std::string& flattener) const {
    write("m.obj", model.obj());
    write_graph(R"(<read.mesh id="mesh" path="${input}"/><cut.darts id="seams" in="mesh" )" + attributes +
                "/><" + flattener + R"( id="flat" in="seams"/><layout.pack id="packed" in="flat"/>)" +
                R"(<measure.layout id="measure" in="packed"/><write.obj in="packed" path="layout.obj"/>)");
    return seamline("run graph.xml m.obj");
  }

  double measure(const std::string& name) const { return report()["measures"][name]; }

  void expect_valid_within(double strain_pct) const {
    EXPECT_EQ(measure("flipped"), 0);
    EXPECT_EQ(measure("overlapping"), 0);
    EXPECT_LE(measure("strain_p99_pct"), strain_pct);
    EXPECT_NEAR(measure("scale"), 1, 0.02);
  }
};

TEST_F(DartsGraph, HemisphereGetsDartsAndStaysOnePiece) {
  ASSERT_THAT(darts(shapes::cap(16, pi / 2), "--max-strain 10%"), ends_with_status(0));
  EXPECT_THAT(files_in("out"), ElementsAre("layout.obj", "preview.png", "report.html", "report.json"));
  expect_valid_within(10);
  EXPECT_EQ(measure("pieces"), 1);
  EXPECT_LT(measure("seam_length"), 3);
  EXPECT_EQ(report()["warnings"].size(), 0U);
}

TEST_F(DartsGraph, LimbsHandlesAndSeveralPartsComeOutValid) {
  const shapes::Model all = shapes::joined(
      shapes::joined(shapes::urchin(10), shapes::torus(24, 12), {5, 0, 0}), shapes::pretzel(2), {0, 5, 0});
  ASSERT_THAT(darts(all, "--max-strain 15%"), ends_with_status(0));
  expect_valid_within(15);
}

TEST_F(DartsGraph, CubeAndTubeKeepEveryLength) {
  for (const shapes::Model& model :
       {shapes::cube(), shapes::tube(12, 5, 2, [](double t) { return 1 + t; })}) {
    ASSERT_THAT(darts(model), ends_with_status(0));
    expect_valid_within(1e-6);
    EXPECT_EQ(measure("pieces"), 1);
  }
}

TEST_F(DartsGraph, LongSockIsCutAlongItsLengthWhateverTheLimit) {
  const shapes::Model sock = shapes::tube(8, 200, 100, [](double t) { return t < 1 ? 0.5 : 0.0; });
  ASSERT_THAT(darts(sock, "--count 0 --max-strain 1000%"), ends_with_status(0));
  expect_valid_within(100);
  EXPECT_GT(node("seams")["figures"]["cut_length_mm"], 95);
}

TEST_F(DartsGraph, ThresholdAndCountChooseTheFirstPaths) {
  const auto selected = [&](const std::string& arguments) {
    EXPECT_THAT(darts(shapes::hills(12), arguments), ends_with_status(0));
    return node("seams")["figures"]["selected"].get<double>();
  };
  EXPECT_GT(selected("--threshold 30%"), selected("--threshold 90%"));
  EXPECT_EQ(selected("--count 7"), 7);
  EXPECT_THAT(seamline("run darts m.obj --count 7 --threshold 50%"), ends_with_status(2, {"not both"}));
}

TEST_F(DartsGraph, ThresholdThatShredsADomeIsWarnedOf) {
  EXPECT_THAT(darts(shapes::cap(10, pi / 2), "--threshold 50%"), ends_with_status(0, {"shreds the surface"}));
}

TEST_F(DartsGraph, OwnSeamsAreKept) {
  ASSERT_THAT(darts(shapes::flat_sheet(2, 2), "--seams 4-5-6"), ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 2);
}

TEST_F(DartsGraph, OverlapIsPartedUnlessAllowed) {
  const shapes::Model ramp = shapes::sheet(36, 2, [](double s, double t) {
    const Vec2 p = (2 - t) * direction(3 * pi * s);
    return Vec3{p[0], p[1], 0.1 * s};
  });
  ASSERT_THAT(darts(ramp, "--count 0 --overlap warn"), ends_with_status(0, {"overlaps itself"}));
  EXPECT_EQ(measure("pieces"), 1);
  ASSERT_THAT(darts(ramp, "--count 0"), ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 2);
  expect_valid_within(1);
}

TEST_F(DartsGraph, MissedLimitIsStatus4WithTheBestResult) {
  ASSERT_THAT(darts(shapes::urchin(12), "--max-strain 2% --set seams.rounds=1"),
              ends_with_status(4, {"max-strain is 2%", "'rounds'"}));
  EXPECT_EQ(report()["status"], 4);
  EXPECT_EQ(measure("flipped"), 0);
  EXPECT_THAT(files_in("out"), testing::Contains("layout.obj"));
}

TEST_F(DartsGraph, TimeLimitStillWritesALayout) {
  const shapes::Model sock = shapes::tube(8, 200, 100, [](double t) { return t < 1 ? 0.5 : 0.0; });
  const shapes::Model both = shapes::joined(shapes::urchin(12), sock, {5, 0, 0});
  ASSERT_THAT(darts(both, "--count 0 --max-strain 2% --time-limit 0.000001"),
              ends_with_status(4, {"the time ran out"}));
  EXPECT_EQ(measure("flipped"), 0);
}

TEST_F(DartsGraph, SameBytesOnAnyNumberOfThreads) {
  const shapes::Model model = shapes::urchin(20);
  ASSERT_THAT(darts(model, "--threads 1 -o one"), ends_with_status(0));
  ASSERT_THAT(darts(model, "--threads 2 -o two"), ends_with_status(0));
  EXPECT_TRUE(read("one/layout.obj") == read("two/layout.obj"));
}

TEST_F(DartsGraph, AnotherFlattenerCanGuideTheCuts) {
  ASSERT_THAT(nodes(shapes::urchin(10), R"(max-strain="15%" overlap="forbid" flattener="flatten.bff")",
                    "flatten.bff"),
              ends_with_status(0));
  expect_valid_within(15);
  EXPECT_THAT(seamline("run \"$SOURCE\"/docs/examples/darts.xml"), ends_with_status(0));
}

TEST_F(DartsGraph, SpringsWarnOfALimbWithoutCuts) {
  const shapes::Model sock = shapes::tube(8, 8, 4, [](double t) { return t < 1 ? 0.5 : 0.0; });
  EXPECT_THAT(nodes(sock, R"(count="0" rounds="0")", "flatten.spring"),
              ends_with_status(0, {"needs more cuts"}));
}

TEST_F(DartsGraph, WithoutRoundsNoLimitCanBeAsked) {
  ASSERT_THAT(nodes(shapes::cube(), R"(count="8" rounds="0")", "flatten.spring"), ends_with_status(0));
  expect_valid_within(1e-6);
  EXPECT_THAT(nodes(shapes::cube(), R"(rounds="0" max-strain="5%")", "flatten.spring"),
              ends_with_status(2, {"at least one round"}));
}

}  // namespace
}  // namespace seamline
