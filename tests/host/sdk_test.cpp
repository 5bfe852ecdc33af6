// What plugin authors rely on.
#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using Sdk = Sandbox;

TEST_F(Sdk, TexturesSplitFacesSheetsAndMarksPassThroughAGraph) {
  write("m.obj", shapes::joined(shapes::hills(3), shapes::hills(2), {5, 0, 0}).obj());
  ASSERT_THAT(run_graph(R"(<read.mesh id="mesh" path="${input}"/>
<test.paint id="painted" in="mesh"/>
<cut.nick id="nicked" in="painted"/>
<fit.press id="pressed" in="nicked"/>
<flatten.bff id="flat" in="pressed"/>
<layout.pack id="packed" in="flat"/>
<test.sheets id="sheets" in="packed"/>
<test.print id="print" in="sheets"/>
<measure.layout in="sheets" against="mesh"/>
<flatten.drop id="again" in="sheets"/>
<test.print id="reprint" in="again" path="none-*.txt"/>)",
                        "m.obj"),
              ends_with_status(0));
  EXPECT_THAT(files_in("out"), testing::ElementsAre("report.json", "sheet-1.txt", "sheet-2.txt"));
  const nlohmann::json figures = node("print")["figures"];
  EXPECT_EQ(figures["texture_corners"], 3 * 28);
  EXPECT_LT(figures["texture_error"], 1e-12);
  EXPECT_EQ(figures["pixels"], 2);
  EXPECT_EQ(figures["marks"], 2);
  EXPECT_EQ(node("reprint")["figures"]["marks"], 0);
  EXPECT_LT(report()["measures"]["strain_max_pct"], 1e-8);
  EXPECT_GT(report()["measures"]["hausdorff_pct"], 1);
  ASSERT_THAT(seamline("run graph.xml m.obj --plugin-path \"$PROBE\" -o some --only sheet-2.txt"),
              ends_with_status(0));
  EXPECT_EQ(report("some")["nodes"].size(), 8);
}

TEST_F(Sdk, ANodeCallsAnyFlattenerAndItsTrialsLeaveNoTrace) {
  write("m.obj", shapes::hills(2).obj());
  const std::string body = R"(<read.mesh id="mesh" path="${input}"/>
<unfold.shatter id="exact" in="mesh"/>
<unfold.shatter id="rough" in="mesh" flattener="flatten.drop"/>
<test.choose id="best" in="rough exact"/>
<measure.layout in="best"/>)";
  ASSERT_THAT(run_graph(body, "m.obj"), ends_with_status(0));
  EXPECT_EQ(node("exact")["figures"]["misses_in_trial"], 1);  // Its pieces lie on each other.
  EXPECT_EQ(node("best")["figures"]["table"], nlohmann::json({2}));
  EXPECT_LT(report()["measures"]["strain_max_pct"], 1e-8);
  EXPECT_THAT(run_graph(body, "m.obj --set exact.shape=disc"),
              ends_with_status(1, {"node 'exact' (unfold.shatter) failed: flatten.bff: parameter 'shape'",
                                   "did you mean 'disk'?"}));
  EXPECT_THAT(run_graph(body, "m.obj --set rough.shape=disk"),
              ends_with_status(1, {"flatten.drop: it has no parameter 'shape'"}));
  EXPECT_THAT(run_graph(body, "m.obj --set exact.shape=rectangle"),
              ends_with_status(3, {"flatten.bff: ", "too few for 4 corners"}));
}

TEST_F(Sdk, AGraphGivesParametersToACalledNode) {
  write("m.obj", shapes::flat_sheet(2, 2).obj());
  ASSERT_THAT(
      run_graph(
          R"(<read.mesh id="mesh" path="${input}"/><unfold.shatter id="flat" in="mesh" flattener="flatten.drop zoom=3"/>
<measure.layout in="flat"/>)",
          "m.obj"),
      ends_with_status(0));
  EXPECT_EQ(report()["measures"]["scale"], 3);
}

TEST_F(Sdk, LayersPassSubgraphsAndSidePortsButNoNewFlattener) {
  write("m.obj", shapes::sphere(4).obj());
  write(
      "pass.xml",
      R"(<graph version="1"><input name="in" stage="flat"/><test.paint id="p" in="in"/><output from="p"/></graph>)");
  ASSERT_THAT(run_graph(R"(<read.mesh id="mesh" path="${input}"/><cut.topology id="seams" in="mesh"/>
<flatten.bff id="flat" in="seams" shape="sphere"/><layout.pack id="packed" in="flat"/>
<use id="passed" graph="pass.xml" in="packed"/><test.paint id="sided" in="passed" other="mesh"/>
<test.print in="sided"/><write.sphere in="sided" path="kept.obj"/>
<flatten.drop id="again" in="sided"/><write.sphere in="again" path="stale.obj"/>)",
                        "m.obj"),
              ends_with_status(0));
  EXPECT_THAT(files_in("out"), testing::ElementsAre("kept.obj", "report.json", "sheet-1.txt"));
}

TEST_F(Sdk, TheExampleBuildsAndRunsAgainstAnInstallation) {
  write("m.obj", shapes::hills(4).obj());
  write("film.xml",
        R"(<graph version="1"><generate.cap id="dome" diameter="100mm" height="30mm" segments="48"/>
<prepare.example.smooth id="film" in="dome"/><cut.topology id="disk" in="film"/><flatten.bff id="flat" in="disk"/>
<measure.layout in="flat"/></graph>)");
  ASSERT_THAT(shell(R"(set -e
cmake --install "$BUILD" --prefix staged
mv staged prefix
cmake -S "$SOURCE"/docs/examples/plugin -B plugin -DCMAKE_PREFIX_PATH="$PWD"/prefix
cmake --build plugin
prefix/bin/seamline run "$SOURCE"/docs/examples/plugin/project.xml m.obj --plugin-path plugin
prefix/bin/seamline run film.xml -o film --plugin-path plugin
prefix/bin/seamline run flatten m.obj -o shipped)"),
              ends_with_status(0));
  EXPECT_THAT(read("out/layout.obj"), testing::HasSubstr("vt 1.3 1\n"));
  EXPECT_LT(report("film")["measures"]["defect_max"], 1e-9);  // The film on a flat rim is flat.
  EXPECT_EQ(report("shipped")["measures"]["flipped"], 0);
}

TEST_F(Sdk, PluginsBuiltWithDefaultVisibilityKeepTheirOwnTypes) {
  ASSERT_THAT(shell(R"(set -e
sed 's/flatten.example.project/flatten.second/' "$SOURCE"/docs/examples/plugin/project.cpp > second.cpp
c++ -std=c++20 -shared -fPIC -I"$SOURCE"/framework/sdk/include second.cpp -o second.so
c++ -std=c++20 -shared -fPIC -I"$SOURCE"/framework/sdk/include "$SOURCE"/docs/examples/plugin/project.cpp -o first.so)"),
              ends_with_status(0));
  const Outcome outcome = seamline("list --plugin-path .");
  EXPECT_EQ(outcome.err, "");
  EXPECT_THAT(outcome.out, testing::AllOf(testing::HasSubstr("flatten.example.project"),
                                          testing::HasSubstr("flatten.second")));
}

}  // namespace
}  // namespace seamline
