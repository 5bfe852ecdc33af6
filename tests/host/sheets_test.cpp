// The files for printers and cutters, as other programs read them.
#include <png.h>

#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// Pixels to a millimetre: 254 dots per inch.
constexpr int density = 10;
using Pixel = std::array<std::uint8_t, 3>;

/// From the upper left corner.
struct Rendering {
  int columns = 0;
  int rows = 0;
  std::vector<Pixel> pixels;

  const Pixel& at(int x, int y) const { return pixels.at(y * columns + x); }

  /// The middles of the dark lines that a row or a column at `place` crosses, in millimetres.
  std::vector<double> lines(int axis, double place) const {
    std::vector<double> middles;
    Vec2 moments{};
    for (int i = 0; i < (axis == 0 ? columns : rows); ++i) {
      const int fixed = static_cast<int>(density * place);
      const double ink = 255 - (axis == 0 ? at(i, fixed) : at(fixed, i))[1];
      moments += Vec2{ink, ink * (i + 0.5) / density};
      if (ink > 0 || moments[0] == 0) continue;
      middles.push_back(moments[1] / moments[0]);
      moments = {};
    }
    return middles;
  }

  /// Around the pixels in which just this channel is bright, in millimetres with y up.
  Box<2> patch(int channel) const {
    Box<2> box;
    for (int y = 0; y < rows; ++y) {
      for (int x = 0; x < columns; ++x) {
        const Pixel& p = at(x, y);
        if (p[channel] > 200 && p[(channel + 1) % 3] < 100 && p[(channel + 2) % 3] < 100)
          box.add(Vec2{(x + 0.5) / density, (rows - y - 0.5) / density});
      }
    }
    return box;
  }
};

/// The model is a card of 120 by 60 mm, which gets a page of 140 by 87.
class Sheets : public Sandbox {
 protected:
  Sheets() { write_card(""); }

  void write_card(const std::string& header) const {
    write("card.obj", header +
                          "v 0 0 0\nv 120 0 0\nv 120 60 0\nv 0 60 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
                          "f 1/1 2/2 3/3 4/4\n");
  }

  /// Red, green and blue lie clockwise.
  void write_textured_card() const {
    write_card("mtllib card.mtl\nusemtl skin\n");
    write("card.mtl", "newmtl skin\nKd 1 1 1\nmap_Kd skin.png\n");
    const std::array<Pixel, 4> texels{{{255, 0, 0}, {0, 255, 0}, {255, 255, 0}, {0, 0, 255}}};
    png_image image{.version = PNG_IMAGE_VERSION, .width = 2, .height = 2, .format = PNG_FORMAT_RGB};
    png_image_write_to_file(&image, path("skin.png").c_str(), 0, texels.data(), 0, nullptr);
  }

  Outcome run(const std::string& arguments = "", const std::string& mesh = "card.obj") const {
    return run_graph(R"(<read.mesh id="mesh" path="${input}"/>
                        <cut.topology id="seams" in="mesh"/>
                        <flatten.bff id="flat" in="seams"/>
                        <layout.pack id="packed" in="flat"/>
                        <write.sheets id="print" in="packed" original="mesh" title="${input}"/>
                        <write.cutter id="cut" in="packed"/>)",
                     mesh + " " + arguments);
  }

  std::string output_of(const std::string& command) const {
    const Outcome outcome = shell(command);
    EXPECT_EQ(outcome.status, 0) << command << "\n" << outcome;
    EXPECT_EQ(outcome.err, "") << command;
    return outcome.out;
  }

  /// A page of the PDF, if `what` is a number, or else an SVG file.
  Rendering render(const std::string& what) const {
    output_of(what.ends_with(".svg")
                  ? "rsvg-convert -b white -d 254 -p 254 -o page.png out/" + what
                  : "pdftocairo -png -r 254 -singlefile -f " + what + " out/sheets.pdf page");
    png_image image{.version = PNG_IMAGE_VERSION};
    png_image_begin_read_from_file(&image, path("page.png").c_str());
    image.format = PNG_FORMAT_RGB;
    Rendering page{static_cast<int>(image.width), static_cast<int>(image.height)};
    page.pixels.resize(std::size_t{image.width} * image.height);
    png_image_finish_read(&image, nullptr, page.pixels.data(), 0, nullptr);
    return page;
  }

  /// After an audit: the release, and each entity's layer, closedness and box.
  std::string read_dxf(const std::string& name) const {
    write("audit.py", R"(
import sys, ezdxf
document = ezdxf.readfile(sys.argv[1])
audit = document.audit()
assert not audit.errors and not audit.fixes
print(document.dxfversion)
for line in document.modelspace():
    x, y, _ = zip(*line.points())
    print(line.dxf.layer, line.is_closed, *(round(n, 2) for n in (min(x), min(y), max(x), max(y))))
)");
    return output_of("/usr/bin/python3 audit.py out/" + name);
  }
};

auto near(double millimetres) { return testing::DoubleNear(millimetres, 0.05); }

TEST_F(Sheets, PiecesAndRulersHaveTheirTrueSize) {
  ASSERT_THAT(run(), ends_with_status(0));
  EXPECT_THAT(files_in("out"),
              ElementsAre("cut-01.dxf", "cut-01.svg", "report.json", "sheet-01.svg", "sheets.pdf"));
  for (const char* what : {"2", "sheet-01.svg"}) {
    const Rendering page = render(what);
    EXPECT_THAT(page.lines(0, 40), ElementsAre(near(10), near(130))) << what;
    EXPECT_THAT(page.lines(1, 90), ElementsAre(near(10), near(70))) << what;
    const std::vector<double> ticks = page.lines(0, 76.3);
    ASSERT_GT(ticks.size(), 70) << what;
    EXPECT_THAT(ticks[70] - ticks[0], near(70)) << what;
  }
  EXPECT_THAT(
      output_of("pdftotext -f 2 out/sheets.pdf -"),
      testing::AllOf(HasSubstr("must measure 70 mm"), HasSubstr("Sheet 1 of 1"), HasSubstr("card.obj")));
  EXPECT_THAT(output_of("pdftotext -l 1 out/sheets.pdf -"), HasSubstr("120.0 \u00D7 60.0"));
  EXPECT_THAT(output_of("pdfimages -list -f 2 out/sheets.pdf"), Not(HasSubstr("jpeg")));
}

TEST_F(Sheets, ATextureIsNotMirroredAndBleeds) {
  write_textured_card();
  ASSERT_THAT(run("--set print.bleed=2mm"), ends_with_status(0));
  for (const char* what : {"2", "sheet-01.svg"}) {
    const Rendering page = render(what);
    const std::array<Box<2>, 3> patches{page.patch(0), page.patch(1), page.patch(2)};
    EXPECT_LT(orient(patches[0].low, patches[1].low, patches[2].low), -1000) << what;
    Box<2> all;
    for (const Box<2>& patch : patches) all.add(patch);
    EXPECT_LT(norm(all.low - Vec2{8, 15}), 0.3) << what;
    EXPECT_LT(norm(all.high - Vec2{132, 79}), 0.3) << what;
  }
}

TEST_F(Sheets, InsideMarksArePairedForPrintingOnBothSides) {
  ASSERT_THAT(run("--set print.marks=inside -o plain"), ends_with_status(0));
  EXPECT_THAT(output_of("pdfinfo plain/sheets.pdf"), testing::ContainsRegex("Pages: +2\n"));
  EXPECT_THAT(read("plain/sheet-01.svg"), HasSubstr("inside"));
  write_textured_card();
  ASSERT_THAT(run("--set print.marks=inside"), ends_with_status(0));
  EXPECT_EQ(output_of("pdftotext -f 2 -l 2 out/sheets.pdf -"), "\f");
  EXPECT_THAT(output_of("pdftotext -f 3 -l 3 out/sheets.pdf -"), HasSubstr("outside"));
  EXPECT_THAT(output_of("pdftotext -f 4 out/sheets.pdf -"), HasSubstr("inside"));
  EXPECT_THAT(read("out/sheet-01.svg"), HasSubstr("<image"));
  EXPECT_THAT(read("out/sheet-01-back.svg"), Not(HasSubstr("<image")));
}

TEST_F(Sheets, NamesStayPlainTextAndTheBytesStayTheSame) {
  write_textured_card();
  const std::string name = "<a>&\"(\\\x01\n\xFF.obj";
  write("in/" + name,
        "mtllib ../card.mtl\nusemtl skin\nv 0 0 5\nv 50 0 5\nv 0 50 5\nv 0 0 9\nv 50 0 9\nv 0 50 9\n"
        "g </text>)\\\x02\xC3\nf 1 2 3\ng \u05D0\u725B" +
            std::string(5000, 'W') + "\nf 4 5 6\n");
  ASSERT_THAT(run("--threads 1", "in/*.obj"), ends_with_status(0));
  EXPECT_THAT(output_of("xmllint --xpath 'string(//*[@id=\"footer\"])' out/sheet-01.svg"),
              HasSubstr("<a>&\"(\\ \uFFFD.obj"));
  EXPECT_THAT(output_of("pdftotext out/sheets.pdf -"),
              testing::AllOf(HasSubstr("<a>&\"(\\"), HasSubstr("</text>)\\"), Not(HasSubstr("in/"))));
  ASSERT_THAT(run("--threads 2 -o again", "in/*.obj"), ends_with_status(0));
  output_of("diff -r -x report.json out again");
  EXPECT_THAT(output_of("pdfinfo out/sheets.pdf"), Not(HasSubstr("Date")));
}

TEST_F(Sheets, APaperModelHasItsLabelsAsTextAndItsFoldsOnLayers) {
  write("cube.obj", shapes::cube().obj());
  ASSERT_THAT(seamline("run papercraft cube.obj --size 30mm --effort low --angles true"),
              ends_with_status(0));
  for (const char* command : {"pdftotext -raw -f 2 out/sheets.pdf -",
                              "xmllint --xpath 'string(//*[@id=\"labels\"])' out/sheet-01.svg"})
    EXPECT_THAT(output_of(command), testing::AllOf(HasSubstr("90\u00B0"), HasSubstr("6."))) << command;
  EXPECT_THAT(
      read_dxf("cut-01.dxf"),
      testing::MatchesRegex("AC1009\n(MARK False[^\n]*\n)+(MOUNTAIN False[^\n]*\n){12}CUT True[^\n]*\n"));
}

TEST_F(Sheets, WithoutAnyFontItFailsClearly) {
  ASSERT_THAT(run("--only cut-01.svg"), ends_with_status(0));
  write("fonts.conf", "<fontconfig><cachedir>" + path("cache").string() + "</cachedir></fontconfig>");
  EXPECT_THAT(shell("FONTCONFIG_FILE=\"$PWD/fonts.conf\" \"$SEAMLINE\" run graph.xml card.obj"),
              ends_with_status(1, {"there is no font"}));
}

TEST_F(Sheets, CutterFilesHoldJustTheOutline) {
  ASSERT_THAT(run("--set cut.svg-units=72dpi"), ends_with_status(0));
  EXPECT_EQ(read_dxf("cut-01.dxf"), "AC1009\nCUT True 10.0 17.0 130.0 77.0\n");
  EXPECT_EQ(output_of("xmllint --xpath 'count(//*)' out/cut-01.svg"), "3\n");
  EXPECT_THAT(render("cut-01.svg").lines(0, 40), ElementsAre(near(10), near(130)));
  ASSERT_THAT(run("--set cut.cut-files=pieces"), ends_with_status(0));
  EXPECT_EQ(read_dxf("cut-A.dxf"), "AC1009\nCUT True 1.0 1.0 121.0 61.0\n");
  EXPECT_THAT(output_of("readelf -d \"$BUILD\"/lib/seamline/write-cutter.so"), Not(HasSubstr("cairo")));
  EXPECT_THAT(run("--set cut.dxf=one.dxf"), ends_with_status(2, {"needs a star"}));
}

}  // namespace
}  // namespace seamline
