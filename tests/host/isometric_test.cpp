// flatten.isometric in a graph.
#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

class IsometricNode : public Sandbox {
 protected:
  /// `nodes` lead from "mesh" to "flat".
  Outcome run(const shapes::Model& model, const std::string& nodes, const std::string& arguments = "") const {
    write("m.obj", model.obj());
    write_graph(R"(<read.mesh id="mesh" path="${input}"/>)" + nodes +
                R"(<layout.pack id="packed" in="flat"/><measure.layout id="measure" in="packed"/>)" +
                R"(<write.obj in="packed" path="layout.obj"/>)");
    return seamline("run graph.xml m.obj " + arguments);
  }

  static std::string flat(const std::string& attributes, const std::string& in = "seams") {
    return R"(<flatten.isometric id="flat" in=")" + in + "\" " + attributes + "/>";
  }

  static constexpr const char* uncut = R"(<prepare.seams id="seams" in="mesh"/>)";
  static constexpr const char* darts = R"(<cut.darts id="seams" in="mesh" rounds="0" count="6"/>)";

  double measure(const std::string& name) const { return report()["measures"][name]; }
};

TEST_F(IsometricNode, EachParameterTakesEffect) {
  const shapes::Model model = shapes::hills(14);
  const auto with = [&](const std::string& attributes, const std::string& name) {
    EXPECT_THAT(run(model, darts + flat(attributes)), ends_with_status(0)) << attributes;
    return measure(name);
  };
  EXPECT_GT(with("", "seam_mismatch_pct"), 0.2);
  EXPECT_EQ(measure("overlapping"), 0);
  const double strain = measure("strain_p99_pct");
  const double distortion = measure("distortion");
  EXPECT_LT(with(R"(seams="equal")", "seam_mismatch_pct"), 0.05);
  EXPECT_LT(with(R"(boundary="keep")", "seam_mismatch_pct"), 0.1);
  EXPECT_GT(with(R"(allow="stretch")", "scale"), 1.002);
  EXPECT_LT(with(R"(allow="compression")", "scale"), 0.998);
  EXPECT_LT(with("max-strain=\"" + std::to_string(0.85 * strain) + "%\"", "strain_p99_pct"), 0.95 * strain);
  EXPECT_GT(with(R"(tolerance="100%")", "distortion"), distortion);
  EXPECT_GT(with(R"(overlap="allow")", "overlapping"), 0);
}

TEST_F(IsometricNode, FairingTakesWigglesOutOfSeamsAndLeavesADevelopableExact) {
  const std::string flow = R"(<cut.variational id="seams" in="mesh" steps="40"/>)";
  ASSERT_THAT(run(shapes::urchin(16), flow + flat(R"(overlap="allow")")), ends_with_status(0));
  const double turns = measure("outline_turns");
  const double distortion = measure("distortion");
  ASSERT_THAT(run(shapes::urchin(16), flow + flat(R"(overlap="allow" fairing="30")")), ends_with_status(0));
  EXPECT_LT(measure("outline_turns"), 0.9 * turns);
  EXPECT_LT(measure("distortion") - 4, 1.3 * (distortion - 4));
  ASSERT_THAT(run(shapes::cube(), R"(<cut.darts id="seams" in="mesh" count="8"/>)" + flat(R"(fairing="30")")),
              ends_with_status(0));
  EXPECT_LT(measure("strain_max_pct"), 1e-4);
}

TEST_F(IsometricNode, RefusesWhatIsNoDisk) {
  EXPECT_THAT(run(shapes::sphere(3), uncut + flat("")),
              ends_with_status(3, {"genus 0, 0 boundary loops", "is no disk"}));
  const shapes::Model punctured =
      shapes::without_faces(shapes::torus(12, 8), [](const Vec3& p) { return p[0] > 1.2; });
  EXPECT_THAT(run(punctured, uncut + flat("")), ends_with_status(3, {"genus 1", "is no disk"}));
}

TEST_F(IsometricNode, ContradictingDemandsGiveStatus4) {
  EXPECT_THAT(run(shapes::cap(6, 1), uncut + flat(R"(boundary="keep" allow="stretch")")),
              ends_with_status(4, {"only stretch is allowed", "compressed", "misses its lengths"}));
  EXPECT_EQ(measure("flipped"), 0);
}

TEST_F(IsometricNode, SecondCallKeepsTheLayout) {
  const std::string options = R"(seams="equal" max-strain="10%")";
  const shapes::Model model = shapes::cap(10, 1.5);
  ASSERT_THAT(run(model, darts + flat(options + R"( overlap="allow")")), ends_with_status(0));
  const std::string layout = read("out/layout.obj");
  const std::string first = R"(<flatten.isometric id="first" in="seams" overlap="allow" )" + options + "/>";
  ASSERT_THAT(run(model, darts + first + flat(options, "first")), ends_with_status(0));
  EXPECT_EQ(read("out/layout.obj"), layout);
  EXPECT_EQ(node("flat")["figures"]["steps"], 0);
  EXPECT_EQ(node("flat")["figures"]["pieces_kept"], 1);
}

TEST_F(IsometricNode, SameBytesOnAnyNumberOfThreads) {
  const shapes::Model model = shapes::joined(shapes::hills(50), shapes::cap(20, 2), {5, 0, 0});
  const std::string nodes = darts + flat(R"(seams="equal" max-strain="5%")");
  ASSERT_THAT(run(model, nodes, "--threads 1"), ends_with_status(0));
  const std::string layout = read("out/layout.obj");
  ASSERT_THAT(run(model, nodes, "--threads 4"), ends_with_status(0));
  EXPECT_TRUE(read("out/layout.obj") == layout);
}

}  // namespace
}  // namespace seamline
