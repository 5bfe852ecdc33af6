// The graphs unfold and papercraft, with their files read back by read_sheets.py and refold.py.
#include "support/nets.h"
#include "support/sandbox.h"

namespace seamline {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

class Paper : public Sandbox {
 protected:
  Outcome craft(const shapes::Model& model, const std::string& flags) const {
    write("m.obj", model.obj());
    return seamline("run papercraft m.obj --effort low " + flags);
  }

  json script(const std::string& command) const {
    const Outcome outcome = shell("/usr/bin/python3 -B -W ignore \"$SOURCE\"/tests/host/" + command);
    EXPECT_THAT(outcome, ends_with_status(0));
    return json::parse(outcome.out);
  }

  /// Checks all that holds for any paper model, and returns the measures of its files.
  json sound_sheets(double margin = 10) const {
    json found = script("read_sheets.py out");
    for (const char* fault :
         {"audit_errors", "crossed_outlines", "open_cuts", "doubled_mm", "numbered_otherwise",
          "labels_colliding", "labels_off_material", "labels_not_in_pdf"}) {
      EXPECT_EQ(found.at(fault), 0) << fault;
    }
    EXPECT_NEAR(found["area_ratio"], 1, 1e-5);
    EXPECT_GE(found["margin"], margin - 1e-3);
    EXPECT_GE(found["gap"], 2 - 1e-3);
    EXPECT_GE(found["least_label"], 1.4);
    EXPECT_EQ(found["pieces"], report()["measures"]["pieces"]);
    EXPECT_EQ(found["numbered_twice"], node("tabs")["figures"]["cut_edges"]);
    EXPECT_THAT(shell("xmllint --noout out/*.svg"), ends_with_status(0));
    return found;
  }
};

TEST_F(Paper, EachMethodUnfoldsAtTrueLength) {
  write("m.obj", shapes::joined(rough_sphere(3, 1), shapes::torus(8, 5), {9, 0, 0}).obj());
  for (const std::string method : {"search", "surgery", "mst"}) {
    ASSERT_THAT(seamline("run unfold m.obj --method " + method), ends_with_status(0));
    const json measures = report()["measures"];
    EXPECT_LT(measures["strain_max_pct"], 1e-8);
    EXPECT_NEAR(measures["scale"], 1, 1e-12);
    EXPECT_EQ(measures["pieces"] == 2, method != "mst");
  }
  EXPECT_THAT(seamline("run unfold m.obj --method mst --effort high"),
              ends_with_status(0, {"has no effect"}));
}

TEST_F(Paper, UnfoldSaysWhenItNeedsMorePiecesAndKeepsTheUsersSeams) {
  write("m.obj", fan(8, 0.4).obj());
  ASSERT_THAT(seamline("run unfold m.obj"), ends_with_status(0, {"no net in 1 piece, and made 2"}));
  write("m.obj", shapes::cube().obj());
  for (const std::string method : {"search", "surgery", "mst"}) {
    ASSERT_THAT(seamline("run unfold m.obj --seams creases --method " + method), ends_with_status(0));
    EXPECT_EQ(report()["measures"]["pieces"], 6);
  }
}

TEST_F(Paper, TheDemoIsReadyToBuild) {
  ASSERT_THAT(seamline("run papercraft \"$BUILD\"/share/seamline/models/bear.obj --size 200mm"),
              ends_with_status(0, {"simplified to 500"}));
  for (const std::string warning : report()["warnings"])
    EXPECT_THAT(warning, HasSubstr("less than 2 mm deep"));
  EXPECT_THAT(report()["measures"]["faces"].get<int>(),
              testing::AnyOf(498, 500));  // They go in mirrored pairs.
  EXPECT_GT(report()["measures"]["smallest_piece_pct"], 1);
  const json found = sound_sheets();
  EXPECT_LE(found["pieces"], 12);
  EXPECT_LE(found["sheets"], 6);
  EXPECT_EQ(found["tabs"], found["numbered_twice"]);
  EXPECT_GE(found["tabs_2mm"].get<double>(), 0.9 * found["tabs"].get<double>());
  EXPECT_NEAR(found["deepest_tab"], 5, 1e-3);
}

TEST_F(Paper, FoldedAndGluedTheSheetsGiveTheModelBack) {
  shapes::Model model = rough_sphere(2, 5);
  for (Vec3& position : model.positions) position = 70 * position;
  ASSERT_THAT(craft(model, "--units mm --angles true --page A5"), ends_with_status(0));
  EXPECT_GT(sound_sheets()["valleys"], 0);
  const json built = script("refold.py out m.obj");
  EXPECT_GT(built["pieces"], 1);
  EXPECT_EQ(built["faces"], model.triangles.size());
  EXPECT_EQ(built["vertices"], model.positions.size());
  EXPECT_LT(built["folded_mm"], 4);  // The angles are whole degrees.
  EXPECT_LT(built["glued_mm"], 0.05);

  for (Vec3& position : model.positions) position[0] *= -1;
  write("mirrored.obj", model.obj());
  EXPECT_GT(script("refold.py out mirrored.obj")["glued_mm"], 5);
}

TEST_F(Paper, ACubeWithoutASizeIsFittedToOnePage) {
  ASSERT_THAT(craft(shapes::cube(), ""), ends_with_status(0, {"fitted to its pages"}));
  const json found = sound_sheets();
  EXPECT_EQ(found["sheets"], 1);
  EXPECT_EQ(found["pieces"], 1);
  EXPECT_EQ(found["folds"], 5 + 7);
  EXPECT_GT(node("sized")["figures"]["size_mm"], 45);
}

TEST_F(Paper, OtherPagesTabsAndTopologiesAreSoundToo) {
  ASSERT_THAT(
      craft(shapes::torus(10, 6),
            "--size 7in --page letter-landscape --margin 0.25in --tabs 8mm --arrows true --numbering gluing"),
      ends_with_status(0));
  EXPECT_NEAR(sound_sheets(6.35)["deepest_tab"], 8, 1e-3);
  EXPECT_THAT(shell("pdfinfo -f 2 -l 2 out/sheets.pdf").out, HasSubstr("792 x 612 pts"));
  shell("rm -r out");
  ASSERT_THAT(craft(shapes::pretzel(2), "--size 150mm --page 30x20cm --tabs 0"), ends_with_status(0));
  EXPECT_EQ(sound_sheets()["tabs"], 0);
  shell("rm -r out");
  ASSERT_THAT(craft(shapes::hills(6), "--size 150mm"), ends_with_status(0));
  sound_sheets();
}

TEST_F(Paper, AFaceLargerThanThePageIsCutThroughWithAWarning) {
  ASSERT_THAT(craft(shapes::cube(), "--size 300mm"), ends_with_status(0, {"too large for the page"}));
  sound_sheets();
}

TEST_F(Paper, TheEdgeThatClosesAOneSidedStripIsNamed) {
  const shapes::Model strip = shapes::welded(shapes::sheet(12, 1, [](double u, double v) {
    const Vec2 across = (v - 0.5) * direction(pi * u);
    const Vec2 at = (2 + across[0]) * direction(2 * pi * u);
    return Vec3{at[0], at[1], across[1]};
  }));
  EXPECT_THAT(craft(strip, ""), ends_with_status(0, {"without being joined at 1 cut edge"}));
}

TEST_F(Paper, FinsAreNumberedAndReportedHoweverTheirEdgesAreDivided) {
  for (const int rows : {1, 2}) {
    std::vector<Vec2> profile{{0, 0}, {1, 0}, {1, 1.4}, {0, 1.4}};
    if (rows == 2) profile.insert(profile.begin() + 2, {1, 0.7});
    shapes::Model model = lathed(4, profile);
    for (int k = 0; k < 4; ++k) {
      const auto fin = [&](double u, double v) {
        const Vec2 at = (1 + 0.3 * u) * direction(k * pi / 2);
        return Vec3{at[0], at[1], 1.4 * v};
      };
      model = shapes::joined(model, shapes::sheet(1, rows, fin), {});
    }
    for (const char* size : {"--size 90mm", "--size 600mm"}) {  // The second has faces larger than the page.
      ASSERT_THAT(craft(shapes::welded(model), size), ends_with_status(0, {"without being joined"}));
      const json figures = node("tabs")["figures"];
      EXPECT_GE(figures["edges_without_partner"], 4 * rows) << size;
      EXPECT_EQ(figures["edges_without_tab"], 0) << size;
      sound_sheets();
    }
  }
}

TEST_F(Paper, SimplifyingKeepsFlatFacesFlat) {
  ASSERT_THAT(craft(lathed(300, {{10, 0}, {40, 0}, {40, 30}, {10, 30}, {10, 0}}),
                    "--size 80mm --faces 160 --only layout.obj"),
              ends_with_status(0));
  std::istringstream lines(read("out/layout.obj"));
  std::set<double> heights;
  for (std::string word; lines >> word;) {
    if (Vec3 at; word == "v" && lines >> at[0] >> at[1] >> at[2])
      heights.insert(std::round(1e6 * at[2]) / 1e6);
  }
  EXPECT_THAT(heights, testing::ElementsAre(0, 30));
}

TEST_F(Paper, ManySmallPartsDoNotCostTheLargeOneItsShape) {
  shapes::Model model = shapes::sphere(12);
  shapes::Model stud = shapes::cube();
  for (Vec3& p : stud.positions) p = 0.1 * p;
  for (int i = 0; i < 130; ++i)
    model = shapes::joined(model, stud, {0.3 * (i % 12) - 1, 0.3 * std::floor(i / 12.0) - 1, 1.5});
  ASSERT_THAT(craft(model, "--size 200mm --effort low --only layout.obj"), ends_with_status(0, {"on top"}));
  EXPECT_LT(node("coarse")["figures"]["hausdorff_pct"], 3);
}

TEST_F(Paper, AModelThatMostlyLacksNumbersMissesItsPromise) {
  EXPECT_THAT(craft(lathed(200, {{0, 0}, {15, 0}, {15, 10}, {0, 10}}), "--units mm"),
              ends_with_status(4, {"no room for a readable number", "hardly be built"}));
}

TEST_F(Paper, SizesAndPagesThatCannotWorkAreRefused) {
  EXPECT_THAT(craft(shapes::sphere(4), "--units mm"),
              ends_with_status(3, {"too small", "--size", "--units"}));
  EXPECT_THAT(craft(shapes::sphere(4), "--size 100m"), ends_with_status(3, {"pages", "--size", "--units"}));
  EXPECT_THAT(craft(shapes::cube(), "--page A44"), ends_with_status(2, {"'A44'", "letter"}));
  EXPECT_THAT(craft(shapes::cube(), "--page A6 --margin 50mm"), ends_with_status(2, {"room"}));
  EXPECT_THAT(craft(shapes::cube(), "--tabs 10cm"), ends_with_status(2, {"tabs of 100 mm"}));
}

TEST_F(Paper, UpToAThousandFacesStayAndFacesOverrulesThat) {
  ASSERT_THAT(craft(shapes::sphere(9), "--only layout.obj"), ends_with_status(0));
  EXPECT_EQ(report()["measures"]["faces"], 972);
  const Outcome outcome = craft(shapes::sphere(10), "--faces 60 --only layout.obj");
  EXPECT_THAT(outcome.err, Not(HasSubstr("simplified to 500")));
  EXPECT_EQ(report()["measures"]["faces"], 60);
}

TEST_F(Paper, TheSameBytesOnAnyThreadsAndOthersForAnotherSeed) {
  ASSERT_THAT(craft(rough_sphere(3, 1), "--size 200mm --threads 3"), ends_with_status(0));
  ASSERT_THAT(craft(rough_sphere(3, 1), "--size 200mm --threads 1 -o one"), ends_with_status(0));
  EXPECT_THAT(shell("diff -r -x 'report.*' out one"), ends_with_status(0));
  for (const std::string flags : {"--threads 3 -o a", "--threads 1 -o b", "--seed 1 -o c"})
    ASSERT_THAT(seamline("run unfold m.obj " + flags), ends_with_status(0));
  EXPECT_EQ(read("a/layout.obj"), read("b/layout.obj"));
  EXPECT_NE(read("a/layout.obj"), read("c/layout.obj"));
}

}  // namespace
}  // namespace seamline
