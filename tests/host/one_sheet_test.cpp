// layout.atlas, and layout.nest on a roll, as a user runs them.
#include "support/sandbox.h"

namespace seamline {
namespace {

class OneSheet : public Sandbox {
 protected:
  /// Lays out two plates of 300 x 100 mm.
  Outcome lay_out(const std::string& layout) const {
    write("plates.obj",
          "v 0 0 0\nv 300 0 0\nv 300 100 0\nv 0 100 0\nv 0 0 9\nv 300 0 9\nv 300 100 9\nv 0 100 9\n"
          "f 1 2 3 4\nf 5 6 7 8\n");
    return run_graph(R"(<read.mesh id="mesh" path="plates.obj"/> <cut.darts id="cut" in="mesh"/>
      <flatten.spring id="flat" in="cut"/> <measure.layout in="laid"/> <)" +
                     layout + R"( id="laid" in="flat"/>)");
  }

  double figure(const char* name) const { return node("laid")["figures"][name]; }
};

TEST_F(OneSheet, ARollIsAsLongAsThePiecesNeed) {
  EXPECT_THAT(lay_out(R"(layout.nest roll-width="21cm")"), ends_with_status(0, {"of a roll 210 mm wide"}));
  EXPECT_NEAR(figure("length_mm"), 300, 0.1);
  EXPECT_NEAR(figure("material_mm2"), 63000, 30);
  EXPECT_NEAR(figure("used_pct"), 100 * 200.0 / 210, 0.1);
  EXPECT_NEAR(report()["measures"]["scale"], 1, 1e-9);
}

TEST_F(OneSheet, APieceThatIsTooWideWidensTheRoll) {
  EXPECT_THAT(lay_out(R"(layout.nest roll-width="90mm" oversize="allow")"),
              ends_with_status(4, {"does not fit a roll of 90 mm", "100 mm wide"}));
  EXPECT_NEAR(figure("width_mm"), 100, 1e-6);
}

TEST_F(OneSheet, APieceMayBeAllowedToExceedThePage) {
  EXPECT_THAT(lay_out(R"(layout.nest page="A5")"), ends_with_status(4, {"does not fit"}));
  EXPECT_THAT(lay_out(R"(layout.nest page="A5" oversize="allow")"), ends_with_status(0));
  EXPECT_EQ(figure("sheets"), 2);
}

TEST_F(OneSheet, AnAtlasFillsTheSquareButForItsBorder) {
  EXPECT_THAT(lay_out(R"(layout.atlas resolution="256" padding="4")"), ends_with_status(0));
  EXPECT_NEAR(figure("texels_per_mm"), 252.0 / 300, 1e-6);
  const nlohmann::json measures = report()["measures"];
  EXPECT_EQ(measures["in_unit_square"], 1);
  EXPECT_EQ(measures["overlapping"], 0);
  EXPECT_NEAR(measures["distortion"], 4, 1e-9);
}

TEST_F(OneSheet, PaddingThatCannotFitIsReported) {
  EXPECT_THAT(lay_out(R"(layout.atlas resolution="8" padding="8")"),
              ends_with_status(4, {"no room for 2 pieces", "a resolution of at least 20"}));
  EXPECT_THAT(lay_out(R"(layout.atlas resolution="20" padding="8")"), ends_with_status(0));
}

}  // namespace
}  // namespace seamline
