// The mirror and the body parts, as graphs use them.
#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

class ShapeAnalysis : public Sandbox {
 protected:
  const std::string bear_ = " \"$BUILD\"/share/seamline/models/bear.obj";
};

TEST_F(ShapeAnalysis, TheBearHasMirroredLimbsOnAnyThreads) {
  const std::string command = "run \"$SOURCE\"/docs/examples/shape.xml" + bear_;
  ASSERT_THAT(seamline(command + " --threads 3"), ends_with_status(0));
  ASSERT_THAT(seamline(command + " --threads 1 -o one"), ends_with_status(0));
  EXPECT_EQ(read("out/model.obj"), read("one/model.obj"));
  EXPECT_EQ(read("out/borders.obj"), read("one/borders.obj"));
  EXPECT_GT(node("mirror")["figures"]["matched_pct"], 99);
  EXPECT_EQ(node("mirror")["figures"]["plane"]["normal"], nlohmann::json({1, 0, 0}));
  EXPECT_GT(node("borders")["figures"]["segment_edges"], 200);
  // Trunk, head, legs, arms, tail and ears.
  const auto areas = node("body")["figures"]["areas_pct"].get<std::vector<double>>();
  ASSERT_EQ(areas.size(), 9);
  for (const int left : {2, 4, 7}) EXPECT_NEAR(areas[left], areas[left + 1], 0.05);
}

TEST_F(ShapeAnalysis, ThePartsChangeNoLayout) {
  write("m.obj", shapes::urchin(4).obj());
  ASSERT_THAT(run_graph(R"(<read.mesh id="mesh" path="m.obj"/><prepare.segment id="body" in="mesh"/>
<unfold.search id="a" in="mesh" effort="low"/><write.obj in="a" path="a.obj"/>
<unfold.search id="b" in="body" effort="low"/><write.obj in="b" path="b.obj"/>)"),
              ends_with_status(0));
  EXPECT_GT(node("body")["figures"]["segments"], 1);
  EXPECT_EQ(read("out/a.obj"), read("out/b.obj"));
}

TEST_F(ShapeAnalysis, APaperModelHasAMirrorUnlessItIsToHaveNone) {
  write("m.obj", shapes::cube().obj());
  const std::string command = "run papercraft m.obj --size 50mm --only layout.obj";
  ASSERT_THAT(seamline(command), ends_with_status(0));
  EXPECT_EQ(node("mirror")["figures"]["matched_pct"], 100);
  EXPECT_EQ(node("body")["figures"]["segments"], 1);
  ASSERT_THAT(seamline(command + " --symmetry none"), ends_with_status(0));
  EXPECT_FALSE(node("mirror").value("figures", nlohmann::json::object()).contains("plane"));
}

TEST_F(ShapeAnalysis, ACutterTakesNoMirrorThatMatchesOnlyAPart) {
  shapes::Model egg = shapes::sphere(10);
  for (Vec3& p : egg.positions)
    p = {p[0] * (1 + 0.4 * p[1] + 0.2 * p[2]), 1.4 * p[1], p[2] + 0.5 * p[1] * p[1]};
  const auto order_with = [&](double hump) {
    shapes::Model model = egg;
    for (Vec3& p : model.positions) p[0] += p[0] > 0 ? hump * std::exp(-8 * (p[1] * p[1] + p[2] * p[2])) : 0;
    write("m.obj", model.obj());
    EXPECT_THAT(run_graph(R"(<read.mesh id="mesh" path="m.obj"/><prepare.symmetry id="mirror" in="mesh"/>
<cut.variational id="seams" in="mirror" symmetry="auto" steps="5"/><write.seams in="seams"/>)"),
                ends_with_status(0));
    EXPECT_GT(std::abs(node("mirror")["figures"]["plane"]["normal"][0].get<double>()), 1 - 1e-6);
    return node("seams")["figures"]["symmetry_order"];
  };
  EXPECT_EQ(order_with(0), 2);
  EXPECT_EQ(order_with(0.33), 1);
}

}  // namespace
}  // namespace seamline
