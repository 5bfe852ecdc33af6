// fit.embed, as graphs use it.
#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using testing::HasSubstr;

class Stiff : public Sandbox {
 protected:
  /// Runs a graph in which "flat" is a sphere with eight cones.
  Outcome run_on_ball(const std::string& rest, const std::string& arguments = "") const {
    return run_graph(R"(<generate.sphere id="ball" segments="30"/><cut.cones id="cut" in="ball" count="8"/>
        <flatten.bff id="flat" in="cut"/>)" +
                         rest,
                     arguments);
  }
};

TEST_F(Stiff, TheExampleRunsAndGivesTheSameBytesOnAnyThreads) {
  write("m.obj", shapes::joined(shapes::sphere(12), shapes::hills(10), {3, 0, 0}).obj());
  const std::string command = "run \"$SOURCE\"/docs/examples/stiff.xml m.obj --cones 20";
  ASSERT_THAT(seamline(command + " --threads 2"), ends_with_status(0, {"would miss the shape"}));
  ASSERT_THAT(seamline(command + " --threads 1 -o one"), ends_with_status(0));
  EXPECT_EQ(read("out/stiff.obj"), read("one/stiff.obj"));
  EXPECT_THAT(read("out/stiff.obj"), HasSubstr("\nl "));
  const nlohmann::json figures = node("stiff")["figures"];
  EXPECT_LT(figures["length_error_mean_pct"], 0.3);
  EXPECT_LT(figures["seam_mismatch_pct"], 0.01);
  EXPECT_GT(figures["hausdorff_pct"], 0.3);
  EXPECT_LT(figures["hausdorff_pct"], 5);
}

TEST_F(Stiff, TheResultFlattensAgainWithNextToNoStrain) {
  ASSERT_THAT(run_on_ball(R"(<measure.layout in="flat"/>)"), ends_with_status(0));
  const nlohmann::json before = report()["measures"];
  ASSERT_THAT(run_on_ball(R"(<fit.embed id="stiff" in="flat"/><flatten.bff id="again" in="stiff"/>
      <measure.layout in="again"/>)"),
              ends_with_status(0));
  EXPECT_LT(report()["measures"]["strain_mean_pct"], before["strain_mean_pct"].get<double>() / 10);
  EXPECT_EQ(report()["measures"]["pieces"], before["pieces"]);
}

TEST_F(Stiff, TheOldLayoutIsNotPassedOn) {
  EXPECT_THAT(run_on_ball(R"(<fit.embed id="stiff" in="flat"/><write.obj in="stiff"/>)"),
              ends_with_status(2));
  EXPECT_THAT(run_on_ball(R"(<fit.embed id="stiff" in="flat"/><fit.embed id="twice" in="stiff"/>
      <write.mesh in="twice"/>)"),
              ends_with_status(3, {"twice", "no layout", "flatten.bff"}));
}

TEST_F(Stiff, ALimitThatIsMissedGivesTheBestResult) {
  EXPECT_THAT(run_on_ball(R"(<fit.embed id="stiff" in="flat" max-strain="0.01%"/><write.mesh in="stiff"/>)"),
              ends_with_status(4, {"max-strain is 0.01%"}));
  EXPECT_THAT(read("out/mesh.obj"), HasSubstr("\nf "));
}

TEST_F(Stiff, ANetMakesItsOwnModel) {
  ASSERT_THAT(run_graph(R"(<generate.torus id="ring" segments="12"/><unfold.search id="net" in="ring"/>
      <fit.embed id="stiff" in="net"/><write.mesh in="stiff"/>)"),
              ends_with_status(0));
  EXPECT_LT(node("stiff")["figures"]["hausdorff_pct"], 1e-6);
}

TEST_F(Stiff, WarnsOfALayoutThatCannotMakeTheModel) {
  EXPECT_THAT(run_graph(R"(<generate.cap id="dome" segments="20"/><cut.topology id="cut" in="dome"/>
      <flatten.bff id="flat" in="cut" shape="disk" scale="boundary"/><fit.embed id="stiff" in="flat"/>
      <write.mesh in="stiff"/>)"),
              ends_with_status(0, {"times the size of the surface"}));
  EXPECT_THAT(run_graph(R"(<generate.cap id="dome" segments="20" closed="true"/>
      <prepare.seams id="rim" in="dome" from="60deg"/><flatten.bff id="flat" in="rim"/>
      <fit.embed id="stiff" in="flat"/><write.mesh in="stiff"/>)"),
              ends_with_status(4, {"sides of the seams differ"}));
}

}  // namespace
}  // namespace seamline
