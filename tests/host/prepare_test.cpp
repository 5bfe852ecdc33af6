// The nodes that resample and generate meshes, as graphs use them.
#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using testing::HasSubstr;

class Prepare : public Sandbox {};

TEST_F(Prepare, TheExampleRunsAndGivesTheSameBytesOnAnyThreads) {
  write("m.obj", shapes::urchin(12).obj());
  const std::string command = "run \"$SOURCE\"/docs/examples/prepare.xml m.obj --faces 200";
  ASSERT_THAT(seamline(command + " --threads 3"), ends_with_status(0));
  ASSERT_THAT(seamline(command + " --threads 1 -o one"), ends_with_status(0));
  EXPECT_EQ(node("coarse")["figures"]["faces_before"], 1728);
  EXPECT_EQ(node("coarse")["figures"]["faces_after"], 200);
  EXPECT_GT(node("coarse")["figures"]["hausdorff_pct"], node("coarse")["figures"]["rms_pct"]);
  EXPECT_EQ(node("smooth")["figures"]["faces_after"], 4 * 1728);
  EXPECT_EQ(node("even")["figures"]["faces_after"], 5000);
  for (const std::string name : {"coarse.obj", "even.obj", "dome.obj"})
    EXPECT_EQ(read("out/" + name), read("one/" + name));
}

TEST_F(Prepare, ASmallMeshPassesUnchanged) {
  ASSERT_THAT(run_graph(R"(<generate.sphere id="a" segments="10"/><prepare.simplify id="b" in="a" faces="80"/>
      <prepare.simplify id="c" in="b"/><write.mesh in="a" path="a.obj"/><write.mesh in="c" path="c.obj"/>)"),
              ends_with_status(0));
  EXPECT_EQ(read("out/a.obj"), read("out/c.obj"));
}

TEST_F(Prepare, ACountThatCannotBeMetGivesTheBestResult) {
  EXPECT_THAT(
      run_graph(
          R"(<generate.torus id="a"/><prepare.simplify id="b" in="a" faces="8"/><write.mesh in="b" path="b.obj"/>)"),
      ends_with_status(4, {"at most 8", "topology"}));
  EXPECT_THAT(read("out/b.obj"), HasSubstr("\nf "));
}

TEST_F(Prepare, ADefaultCountGivesWayAndSaysSo) {
  EXPECT_THAT(run_graph(R"(<generate.torus id="a"/><prepare.simplify id="b" in="a" above="100" down-to="8"/>
      <write.mesh in="b" path="b.obj"/>)"),
              ends_with_status(0, {"simplified to 8", "on top"}));
  EXPECT_LT(node("b")["figures"]["hausdorff_pct"], 1.2);
  EXPECT_LT(node("b")["figures"]["faces_after"], 500);
}

TEST_F(Prepare, SeamsSurviveAllThreeNodes) {
  ASSERT_THAT(
      run_graph(R"(<generate.cylinder id="a" closed="true"/><prepare.seams id="b" in="a" from="creases"/>
      <prepare.remesh id="c" in="b" edge-length="8mm" crease-angle="180deg"/><prepare.simplify id="d" in="c" faces="150"/>
      <prepare.subdivide id="e" in="d"/><cut.topology id="f" in="e"/><flatten.bff id="g" in="f"/><layout.pack id="h" in="g"/>
      <measure.layout in="h"/>)"),
      ends_with_status(0));
  EXPECT_EQ(report()["measures"]["pieces"], 3);
}

TEST_F(Prepare, AVertexThatStaysKeepsItsNumber) {
  write("m.obj", shapes::flat_sheet(10, 10).obj());
  EXPECT_THAT(run_graph(R"(<read.mesh id="a" path="m.obj"/><prepare.simplify id="b" in="a" faces="2"/>
      <prepare.seams id="c" in="b" from="1-11-121"/><cut.topology id="d" in="c"/><flatten.bff id="e" in="d"/>
      <layout.pack id="f" in="e"/><measure.layout in="f"/>)"),
              ends_with_status(0));
}

TEST_F(Prepare, ContradictionsAreFoundBeforeTheRun) {
  EXPECT_THAT(
      run_graph(
          R"(<generate.torus id="a" thickness="50mm"/><prepare.remesh id="b" in="a" faces="9" edge-length="1mm"/>
      <write.mesh in="b" path="b.obj"/>)"),
      ends_with_status(2, {"no hole", "not both"}));
}

}  // namespace
}  // namespace seamline
