// What an outsider's node draws, as other programs read it from the files.
#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using testing::HasSubstr;
using testing::Not;

class Marks : public Sandbox {
 protected:
  /// Runs these nodes in a row on the net of a cube. The last must make sheets.
  Outcome through(const std::vector<std::string>& nodes) const {
    write("cube.obj", shapes::cube().obj());
    std::string graph =
        R"(<read.mesh id="box" path="cube.obj" size="40mm"/><unfold.search id="n" in="box"/>)";
    std::string id = "n";
    for (const std::string& node : nodes) {
      graph += "<" + node + " in='" + id + "' id='" + id + "n'/>";
      id += "n";
    }
    for (const char* writer : {"write.obj path='layout.obj'", "write.sheets", "write.cutter"})
      graph += "<" + std::string(writer) + " in='" + id + "'/>";
    return run_graph(graph);
  }

  void expect_marks() const {
    const Outcome outcome = shell("/usr/bin/python3 -B \"$SOURCE\"/tests/host/read_marks.py out");
    ASSERT_THAT(outcome, ends_with_status(0));
    const nlohmann::json files = nlohmann::json::parse(outcome.out);
    for (const char* file : {"print", "svg", "dxf"}) {
      EXPECT_EQ(files[file]["lines"], 1) << file;
      EXPECT_EQ(files[file]["holes"], 1) << file;
      EXPECT_EQ(files[file]["cuts"], 2) << file;  // That hole, and one outline.
    }
    for (const char* file : {"svg", "dxf"}) EXPECT_EQ(files[file]["strokes"], 7) << file;  // XLIV alone.
    EXPECT_THAT(read("out/sheet-01.svg"), HasSubstr(">XLIV</text>"));
    EXPECT_THAT(printed(), HasSubstr("XLIV"));
  }

  std::string printed() const { return shell("pdftotext out/sheets.pdf -").out; }
};

TEST_F(Marks, ReachEveryFileFromAnyPlaceInAGraph) {
  const std::string mark = "test.mark";
  const std::string nest = "layout.nest";
  const std::string tabs = "layout.tabs";
  const std::string sew = "layout.allowance width='4mm'";
  for (const std::vector<std::string>& nodes :
       std::vector<std::vector<std::string>>{{mark, nest},
                                             {nest, mark},
                                             {mark, tabs, nest},
                                             {tabs, mark, nest},
                                             {tabs, nest, mark},
                                             {mark, sew, nest},
                                             {sew, mark, nest},
                                             {sew, mark, tabs, nest},
                                             {"test.mark role='77'", nest}}) {
    SCOPED_TRACE(testing::PrintToString(nodes));
    ASSERT_THAT(through(nodes), ends_with_status(0));
    expect_marks();
  }
}

TEST_F(Marks, AreInThePdfAndNotInTheKeyOfAPattern) {
  // How often the page of the sheet strokes a line in the grey of marks.
  const auto grey_lines = [&] {
    return std::stoi(shell("pdftocairo -svg -f 2 -l 2 out/sheets.pdf - | grep -c 'rgb(54.9'").out);
  };
  ASSERT_THAT(through({"layout.allowance width='0'", "layout.nest"}), ends_with_status(0));
  const int before = grey_lines();
  ASSERT_THAT(through({"test.mark", "layout.allowance width='0'", "layout.nest"}), ends_with_status(0));
  EXPECT_EQ(grey_lines(), before + 1);
  EXPECT_THAT(printed(), Not(HasSubstr("slash")));
}

TEST_F(Marks, ASecondFinishingNodeReplacesAllOfTheFirst) {
  ASSERT_THAT(through({"layout.tabs", "layout.nest"}), ends_with_status(0));
  const std::string once = read("out/cut-01.svg");
  ASSERT_THAT(through({"layout.tabs width='2mm' angles='true'", "layout.tabs", "layout.nest"}),
              ends_with_status(0));
  EXPECT_EQ(read("out/cut-01.svg"), once);
  ASSERT_THAT(through({"layout.allowance", "layout.tabs", "layout.nest"}), ends_with_status(0));
  EXPECT_THAT(printed(), testing::AllOf(HasSubstr("Tab: glue"), Not(HasSubstr("allowance"))));
}

TEST_F(Marks, LettersBeyondAsciiAreDrawnOrWarnedOf) {
  const Outcome plain = through({"test.mark text='2*3 at 45°'", "layout.nest"});
  EXPECT_THAT(plain.err, Not(HasSubstr("label")));
  EXPECT_THAT(read("out/sheet-01.svg"), HasSubstr(">2*3 at 45°</text>"));

  const Outcome greek = through({"test.mark text='Größe Ω'", "layout.nest"});
  EXPECT_THAT(greek, ends_with_status(0, {"question marks", "'Größe Ω' on piece A"}));
  EXPECT_THAT(greek.err, Not(HasSubstr("missing")));
  EXPECT_THAT(read("out/sheet-01.svg"), HasSubstr(">Größe Ω</text>"));

  for (const std::string text : {"שלום", "a\U0010FFF0"}) {
    EXPECT_THAT(through({"test.mark text='" + text + "'", "layout.nest"}),
                ends_with_status(0, {"letters are missing or out of order"}));
  }
}

TEST_F(Marks, OnReshapedPiecesAreNeverPrinted) {
  EXPECT_THAT(through({"test.mark", "test.mirror", "layout.pack"}),
              ends_with_status(1, {"pieces have changed"}));
  EXPECT_THAT(through({"test.mark", "test.mirror", "test.mirror", "layout.tabs", "layout.nest"}),
              ends_with_status(0, {"its marks are left out"}));
  EXPECT_THAT(printed(), Not(HasSubstr("XLIV")));
  const Outcome anew = through({"layout.tabs", "test.mirror", "test.mirror", "layout.tabs", "layout.nest"});
  EXPECT_THAT(anew, ends_with_status(0));
  EXPECT_THAT(anew.err, Not(HasSubstr("left out")));
}

}  // namespace
}  // namespace seamline
