// Another node type in place of a graph's own.
#include "platform.h"

namespace seamline {
namespace {

class StandIn : public Platform {
 protected:
  StandIn() { write("m.obj", shapes::hills(5).obj()); }

  Outcome run(const std::string& arguments) const {
    return seamline("run --plugin-path \"$PROBE\" " + arguments);
  }
};

TEST_F(StandIn, EveryShippedGraphTakesOneForEachOfItsSteps) {
  const std::vector<std::array<std::string, 4>> cases{
      {"atlas", "cutter", "cut.topology", "seams"},
      {"atlas", "flattener", "flatten.spring", "flat"},
      {"darts", "cutter", "cut.topology", "seams"},
      {"darts", "flattener", "flatten.isometric", "flat"},
      {"flatten", "cutter", "cut.topology", "seams"},
      {"flatten", "flattener", "flatten.spring", "flat"},
      {"variational", "cutter", "cut.topology", "seams"},
      {"variational", "flattener", "flatten.spring", "flat"},
      {"pattern", "cutter", "cut.topology", "flow"},
      {"pattern", "flattener", "flatten.spring", "curved/flat"},
      {"developable", "fitter", "fit.press", "fit"},
      {"developable", "flattener", "flatten.spring", "pushed/flat"},
      {"unfold", "unfolder", "unfold.mst", "net"},
      {"papercraft", "unfolder", "unfold.mst", "net"}};
  write("m.obj", shapes::sheet(6, 6, [](double x, double y) { return Vec3{x, y, 0.2 * x * x}; }).obj());
  for (const auto& [graph, flag, type, id] : cases) {
    ASSERT_THAT(run(graph + " m.obj --size 150mm --only layout.obj --" + flag + " " + type),
                ends_with_status(0))
        << graph;
    EXPECT_EQ(node(id)["type"], type) << graph;
    const nlohmann::json all = report();
    for (const nlohmann::json& entry :
         all["nodes"]) {  // A cutter must try the flattener that the graph goes on with.
      if (flag != "flattener" || entry["id"] == "flow") continue;
      EXPECT_EQ(entry["parameters"].value("flattener", type), type) << graph;
    }
  }
}

TEST_F(StandIn, GetsTheGraphsParametersButNotItsConstants) {
  write_graph(R"(<param name="effort" type="choice" choices="low normal high" default="high"/>
<param name="tabs" type="length" default="3mm"/><read.mesh id="m" path="${input}" size="50mm"/>
<unfold.search id="net" in="m" effort="${effort}" tabs="${tabs}" page="A4" margin="7mm"/><cut.darts id="cut" in="m" max-strain="20%"/>)");
  ASSERT_THAT(run("graph.xml m.obj --set net.instead=unfold.method --effort low --set net.method=surgery"),
              ends_with_status(0));
  EXPECT_EQ(node("net")["parameters"], nlohmann::json({{"effort", "low"}, {"method", "surgery"}}));
  EXPECT_TRUE(report()["warnings"].empty());
  ASSERT_THAT(run("graph.xml m.obj --set 'net.instead=unfold.search effort=low'"), ends_with_status(0));
  EXPECT_EQ(node("net")["parameters"]["effort"], "low");
  EXPECT_EQ(node("net")["parameters"]["margin"], "7mm");
  EXPECT_THAT(run("graph.xml m.obj --set cut.instead=cut.limit"),
              ends_with_status(2, {"(cut.limit): give a limit"}));
  EXPECT_THAT(run("graph.xml m.obj --set net.instead=unfold.mst --tabs 4mm"),
              ends_with_status(0, {"warning: net: unfold.mst does not take --tabs"}));
}

TEST_F(StandIn, IsCheckedBeforeAnythingRuns) {
  EXPECT_THAT(run("pattern m.obj --flattener cut.darts"),
              ends_with_status(2, {"--flattener: 'cut.darts' is a node of kind cut"}));
  EXPECT_THAT(run("atlas m.obj --flattener 'flatten.drop zom=1'"),
              ends_with_status(2, {"did you mean 'zoom'"}));
  EXPECT_THAT(run("flatten m.obj --flattener test.faulty"),
              ends_with_status(2, {"missing parameter 'fault'"}));
  EXPECT_THAT(run("flatten m.obj --set flat.instead=unfold.mst"),
              ends_with_status(2, {"of kind unfold, not flatten"}));
  EXPECT_THAT(run("flatten m.obj --set mend.instead=prepare.mend"),
              ends_with_status(2, {"no such parameter"}));
}

TEST_F(StandIn, IsHeldToTheGraphsPromise) {
  write("cap.obj", shapes::cap(5, 1.5).obj());
  const std::string uncut = " cap.obj --cutter cut.topology --only layout.obj ";
  EXPECT_THAT(run("atlas" + uncut), ends_with_status(4, {"beyond the limit of 4.05"}));
  EXPECT_THAT(run("darts" + uncut + "--max-strain 2%"), ends_with_status(4, {"beyond the limit of 2"}));
  EXPECT_THAT(run("developable m.obj --size 200mm --fitter fit.press --max-error 0.1%"),
              ends_with_status(4, {"the result strays by", "--max-error 11.4% would allow that"}));
  write("m.obj", shapes::flat_sheet(2, 2).obj());
  EXPECT_THAT(run("unfold m.obj --unfolder 'unfold.shatter flattener=flatten.drop'"), ends_with_status(0));
  EXPECT_THAT(run("darts m.obj --flattener 'flatten.drop zoom=2'"),
              ends_with_status(4, {"not at true size, but 2 times"}));
  EXPECT_THAT(run("unfold cap.obj --unfolder 'unfold.shatter flattener=flatten.drop'"),
              ends_with_status(4, {"the material is strained by"}));
}

}  // namespace
}  // namespace seamline
