// layout.allowance and tiled pages, as a user runs them and as other programs read their files.
#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Sewing : public Sandbox {
 protected:
  Outcome cap(const std::string& flags) const {
    return seamline("run \"$SOURCE\"/docs/examples/sewing.xml " + flags);
  }

  /// `head` ends in a node `flat`. All goes on one untiled roll.
  Outcome on_a_roll(const std::string& head, const std::string& flags = "") const {
    return run_graph(head + R"(<layout.allowance id="sew" in="flat"/>
        <layout.nest id="nest" in="sew" roll-width="900mm" turns="half"/>
        <write.obj in="nest" path="layout.obj"/>
        <write.sheets id="print" in="nest"/>
        <write.cutter in="nest"/>)",
                     flags);
  }

  json measured(double allowance) const {
    const Outcome outcome =
        shell("/usr/bin/python3 -B \"$SOURCE\"/tests/host/read_pattern.py out " + std::to_string(allowance));
    EXPECT_THAT(outcome, ends_with_status(0));
    return json::parse(outcome.out);
  }

  /// Of one untiled roll.
  json expect_sound(double allowance) const {
    json found = measured(allowance);
    const json figures = node("sew")["figures"];
    EXPECT_EQ(found["audit_errors"], 0);
    EXPECT_EQ(found["simple"], true);
    EXPECT_LT(found["lacking_mm2"], 1e-3);
    EXPECT_LT(found["excess_mm2"], 4);
    EXPECT_NEAR(found["area"].get<double>(), figures["area_mm2"].get<double>(), 1);
    EXPECT_EQ(found["label_clashes"], 0);
    EXPECT_EQ(found["numbered_twice"], figures["seams"]);
    return found;
  }

  std::string printed() const { return shell("pdftotext out/sheets.pdf -").out; }
};

constexpr const char* can = R"(<generate.cylinder id="can" closed="true" diameter="150mm" segments="48"/>
    <prepare.seams id="rims" in="can" from="60deg"/>
    <cut.topology id="seams" in="rims"/>
    <flatten.bff id="flat" in="seams"/>)";

TEST_F(Sewing, NarrowDartsStayWithinOneSimpleOutline) {
  for (const int allowance : {0, 3, 10, 25}) {
    SCOPED_TRACE(allowance);
    ASSERT_THAT(cap("--roll-width 800mm --set print.page=A0 --allowance " + std::to_string(allowance)),
                ends_with_status(0));
    const json found = expect_sound(allowance);
    EXPECT_EQ(found["width"], 800);
    EXPECT_EQ(found["slits"], 0);
    EXPECT_GT(found["numbered_twice"], 2);
    EXPECT_EQ(found["guides"] > 0, allowance > 0);
    EXPECT_EQ(node("sew")["figures"]["narrow_allowance_pct"] > 0, allowance > 0);
  }
}

TEST_F(Sewing, NotchesAreCutOnlyIntoAnAllowance) {
  ASSERT_THAT(on_a_roll(can, "--set sew.notches=cut"), ends_with_status(0));
  const json found = expect_sound(10);
  EXPECT_EQ(found["pieces"], 3);
  EXPECT_EQ(found["numbered_twice"], 3);
  EXPECT_GT(found["slits"], 20);
  EXPECT_GT(found["slit_clearance"], 4.9);
  ASSERT_THAT(on_a_roll(can, "--set sew.notches=cut --set sew.width=0"), ends_with_status(0));
  EXPECT_EQ(expect_sound(0)["slits"], 0);
}

TEST_F(Sewing, ASheetMetalCubeHasFiveBends) {
  write("cube.obj", shapes::cube().obj());
  ASSERT_THAT(
      on_a_roll(R"(<read.mesh id="box" path="cube.obj" size="80mm"/><unfold.search id="flat" in="box"/>)",
                "--set sew.width=0"),
      ends_with_status(0));
  EXPECT_EQ(expect_sound(0)["bends"], 5);
  EXPECT_THAT(printed(), AllOf(HasSubstr("Mountain bend"), HasSubstr("90°"), HasSubstr("no allowance")));
}

TEST_F(Sewing, TilesJoinIntoTheCuttersOutlineAtTrueSize) {
  ASSERT_THAT(cap("--roll-width 800mm"), ends_with_status(0));
  const json found = measured(10);
  EXPECT_GT(found["pages"], 3);
  EXPECT_EQ(found["pages"], node("print")["figures"]["pages"]);
  EXPECT_GE(found["joints"], found["pages"].get<int>() - found["pieces"].get<int>());
  EXPECT_EQ(found["pages_not_a4"], 0);
  EXPECT_EQ(found["pages_without_ruler"], 0);
  EXPECT_LT(found["tile_misfit_mm"], 0.01);
  EXPECT_NEAR(found["printed_cut_mm"].get<double>(), found["cut_mm"].get<double>(), 0.1);
  EXPECT_FALSE(std::filesystem::exists(path("out/cut-02.dxf")));
  EXPECT_THAT(printed(), AllOf(HasSubstr("10 mm allowance"), HasSubstr("800 mm wide"), HasSubstr("Map"),
                               HasSubstr("Grain"), Not(HasSubstr("Glue")), Not(HasSubstr("Tab"))));
  EXPECT_THAT(shell("pdfinfo -l 99 out/sheets.pdf | grep -c 'size:.*A4'").out,
              std::to_string(found["pages"].get<int>() + 2) + "\n");
}

TEST_F(Sewing, TheBytesDoNotDependOnTheThreads) {
  ASSERT_THAT(on_a_roll(can, "--set print.page=A5 --threads 1 -o one"), ends_with_status(0));
  ASSERT_THAT(on_a_roll(can, "--set print.page=A5 --threads 4 -o four"), ends_with_status(0));
  EXPECT_THAT(shell("diff -r -x report.json one four"), ends_with_status(0));
}

TEST_F(Sewing, WhatCannotBeMadeIsRefusedOrMissed) {
  EXPECT_THAT(cap("--allowance 101mm"), ends_with_status(3, {"too small", "--size", "--units"}));
  EXPECT_THAT(cap("--set dome.diameter=30m --set dome.height=12m"),
              ends_with_status(3, {"2000 pages", "--size"}));
  EXPECT_THAT(cap("--set dome.diameter=3mm --set dome.height=1.2mm --allowance 0"),
              ends_with_status(4, {"lacks a number"}));
  EXPECT_THAT(cap("--set print.overlap=100mm"), ends_with_status(2, {"overlap"}));
}

}  // namespace
}  // namespace seamline
