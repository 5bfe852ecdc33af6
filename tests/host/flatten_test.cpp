// The shipped graph, from a file to files.
#include <png.h>

#include <regex>
#include <sstream>

#include "support/sandbox.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;

class Flatten : public Sandbox {
 protected:
  Outcome flatten(const shapes::Model& model, const std::string& arguments = "") const {
    write("m.obj", model.obj());
    return seamline("run flatten m.obj " + arguments);
  }

  /// The bounds of the first two coordinates of the lines with this keyword.
  Box<2> bounds(const std::string& keyword, const std::string& file = "out/layout.obj") const {
    Box<2> box;
    std::istringstream lines(read(file));
    for (std::string word; lines >> word;) {
      Vec2 point{};
      if (word == keyword && lines >> point[0] >> point[1]) box.add(point);
    }
    return box;
  }

  using Pixel = std::array<png_byte, 3>;

  /// The rows of the preview's layout, without the pixels of the background.
  std::vector<std::vector<Pixel>> preview_rows() const {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    EXPECT_NE(png_image_begin_read_from_file(&image, path("out/preview.png").c_str()), 0);
    image.format = PNG_FORMAT_RGB;
    std::vector<Pixel> pixels(std::size_t{image.width} * image.height);
    EXPECT_NE(png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr), 0);
    constexpr std::size_t legend_height = 84;
    std::vector<std::vector<Pixel>> rows(image.height - legend_height);
    for (std::size_t i = 0; i < rows.size() * image.width; ++i) {
      if (pixels[i] != pixels[0]) rows[i / image.width].push_back(pixels[i]);
    }
    return rows;
  }
};

TEST_F(Flatten, TubeComesOutAsItsRectangleAtTrueSize) {
  ASSERT_THAT(flatten(shapes::tube(4, 3, 2, [](double) { return std::sqrt(0.5); }), "--units cm"),
              ends_with_status(0));
  EXPECT_THAT(files_in("out"), ElementsAre("layout.obj", "preview.png", "report.html", "report.json"));
  EXPECT_LT(norm(bounds("vt").high - Vec2{40, 20}) + norm(bounds("vt").low), 1e-9);
  const json all = report();
  EXPECT_EQ(all["version"], 1);
  EXPECT_EQ(all["status"], 0);
  EXPECT_EQ(all["warnings"], json::array());
  EXPECT_NEAR(all["measures"]["coverage_pct"], 100, 1e-9);
  EXPECT_EQ(node("flat")["type"], "flatten.bff");
  EXPECT_EQ(node("flat")["parameters"]["shape"], "free");
}

TEST_F(Flatten, SizeScalesAboutTheOrigin) {
  ASSERT_THAT(flatten(shapes::joined({}, shapes::flat_sheet(4, 2), {1, 0, 0}), "--size 2in"),
              ends_with_status(0));
  EXPECT_LT(norm(bounds("v").low - Vec2{12.7, 0}) + norm(bounds("v").high - Vec2{63.5, 25.4}), 1e-12);
  EXPECT_LT(norm(bounds("vt").size() - Vec2{50.8, 25.4}), 1e-9);
}

TEST_F(Flatten, OnlyRunsWhatTheFileNeedsAndStillChecksIt) {
  ASSERT_THAT(flatten(shapes::hills(4), "--only layout.obj"), ends_with_status(0));
  EXPECT_THAT(files_in("out"), ElementsAre("layout.obj", "report.json"));
  EXPECT_EQ(report()["measures"], json({{"faces", 32}, {"flipped", 0}, {"overlapping", 0}}));
  ASSERT_THAT(flatten(shapes::hills(4), "--only report.json -o numbers"), ends_with_status(0));
  EXPECT_THAT(files_in("numbers"), ElementsAre("report.json"));
  EXPECT_TRUE(report("numbers")["measures"].contains("distortion"));
}

TEST_F(Flatten, AnOverlapIsAWarningUnlessForbidden) {
  const shapes::Model ramp = shapes::sheet(3, 60, [](double s, double t) {
    return Vec3{(3 + s) * std::cos(8 * t), (3 + s) * std::sin(8 * t), t};
  });
  EXPECT_THAT(flatten(ramp, "--only layout.obj"),
              ends_with_status(0, {"warning: result/check: the layout overlaps itself"}));
  EXPECT_THAT(report()["warnings"].dump(), HasSubstr("overlaps itself"));
  EXPECT_GT(report()["measures"]["overlapping"], 0);
  EXPECT_THAT(flatten(ramp, "--overlap forbid"), ends_with_status(4));
  double magenta = 0;
  double all = 0;
  for (const std::vector<Pixel>& row : preview_rows()) {
    magenta += std::ranges::count(row, Pixel{255, 0, 220});
    all += row.size();
  }
  EXPECT_GT(magenta / all, 0.1);
}

TEST_F(Flatten, ASockCollapsesWithStatus4UnlessItIsCutAsUsual) {
  const shapes::Model sock = shapes::tube(8, 200, 200, [](double t) { return t < 1 ? 1 : 0; });
  EXPECT_THAT(flatten(sock, "--cones 0"), ends_with_status(4, {"flipped or collapsed", "more cones"}));
  EXPECT_THAT(flatten(sock), ends_with_status(0));
  EXPECT_LT(report()["measures"]["strain_p99_pct"], 1);
}

TEST_F(Flatten, PreviewShowsCompressionInBlueAndStretchInRed) {
  ASSERT_THAT(flatten(shapes::cap(12, pi / 2)), ends_with_status(0));
  const auto rows = preview_rows();
  const std::vector<Pixel>& pixels = rows[rows.size() / 2];
  const auto redness = [](const Pixel& pixel) { return pixel[0] - pixel[2]; };
  const auto at = [&](double radius) { return redness(pixels.at((1 + radius) / 2 * pixels.size())); };
  // The scale is 1 at a radius of sqrt(sqrt 2 - 1) = 0.64. Within it the faces are compressed.
  for (const double radius : {-0.3, 0.02, 0.3}) EXPECT_LT(at(radius), -40) << radius;
  for (const double radius : {-0.64, 0.64}) EXPECT_NEAR(at(radius), 0, 40) << radius;
  for (const double radius : {-0.95, 0.95}) EXPECT_GT(at(radius), 40) << radius;
  ASSERT_THAT(flatten(shapes::cube()), ends_with_status(0));
  const auto is_grey = [&](const Pixel& pixel) { return std::abs(redness(pixel)) < 40; };
  for (const std::vector<Pixel>& row : preview_rows()) ASSERT_TRUE(std::ranges::all_of(row, is_grey));
}

TEST_F(Flatten, FlagsReachTheShapes) {
  write("flag.txt", "0 0\n1 0\n1 3\n0 3\n");
  ASSERT_THAT(flatten(shapes::flat_sheet(10, 30), "--shape curve --curve flag.txt"), ends_with_status(0));
  EXPECT_LT(norm(bounds("vt").size() - Vec2{10, 30}), 1e-6);  // And it stays upright.
  ASSERT_THAT(flatten(shapes::cap(8, 1), "--shape disk --set flat.scale=boundary"), ends_with_status(0));
  EXPECT_LT(norm(bounds("vt").size() - Vec2{2, 2}), 0.01);
  ASSERT_THAT(flatten(shapes::flat_sheet(4, 2), "--shape rectangle --corners 1,5,11,15"),
              ends_with_status(0));
  EXPECT_NEAR(report()["measures"]["coverage_pct"], 100, 1e-9);
  EXPECT_THAT(flatten(shapes::flat_sheet(4, 2), "--shape rectangle --corners 1,5,11,8"),
              ends_with_status(3, {"vertex 8 is not on the outline"}));
  EXPECT_THAT(flatten(shapes::flat_sheet(4, 2), "--lengths 1:100mm"),
              ends_with_status(4, {"a given length is off"}));
  ASSERT_THAT(flatten(shapes::cap(8, 1), "--cones-at 1:45deg"), ends_with_status(0));
  EXPECT_EQ(node("seams")["figures"]["cones"], json::parse(R"([{"vertex": 1, "defect_deg": 45}])"));
  ASSERT_THAT(flatten(shapes::disguised(shapes::sphere(8), 1, 50), "--shape sphere"), ends_with_status(0));
  EXPECT_LT(norm(bounds("v", "out/sphere.obj").size() - Vec2{2, 2}), 0.05);
  EXPECT_EQ(report()["measures"]["pieces"], 2);
}

TEST_F(Flatten, AGraphThatDoesNotMendWarnsOfMirroredPieces) {
  write_graph("<read.mesh id='m' path='${input}'/><cut.topology id='c' in='m'/><flatten.bff in='c'/>");
  const auto run = [&](const shapes::Model& model) {
    write("m.obj", model.obj());
    return seamline("run graph.xml m.obj");
  };
  shapes::Model model = shapes::cube();
  std::swap(model.triangles[0][0], model.triangles[0][1]);
  EXPECT_THAT(run(model), ends_with_status(0, {"3 edges where they disagree about the outside"}));
}

TEST_F(Flatten, TheDemoModelIsAClosedFigureThatFlattens) {
  const std::string bear = "\"$BUILD\"/share/seamline/models/bear.obj";
  const Outcome inspected = seamline("inspect " + bear);
  EXPECT_THAT(inspected.out,
              testing::ContainsRegex("parts +1\ngenus +0\nboundary loops +0\n.*defects +none"));
  ASSERT_THAT(seamline("run flatten --overlap forbid " + bear), ends_with_status(0));
  EXPECT_EQ(report()["measures"]["pieces"], 1);
}

TEST_F(Flatten, SameBytesOnAnyThreadsAndInAnyLocale) {
  write("m.obj", shapes::joined(shapes::joined(shapes::hills(110), shapes::urchin(14), {5, 0, 0}),
                                shapes::torus(30, 12), {9, 0, 0})
                     .obj());
  ASSERT_THAT(seamline("run flatten m.obj --cones 5 --threads 1 -o one"), ends_with_status(0));
  ASSERT_THAT(shell("LC_ALL=de_DE.UTF-8 OMP_NUM_THREADS=4 OPENBLAS_NUM_THREADS=4 \"$SEAMLINE\" run flatten "
                    "m.obj --cones 5 --threads 4 -o four"),
              ends_with_status(0));
  EXPECT_TRUE(read("one/layout.obj") == read("four/layout.obj"));
  EXPECT_TRUE(read("one/preview.png") == read("four/preview.png"));
  const std::regex timings("\"seconds\": .*");
  EXPECT_EQ(std::regex_replace(read("one/report.json"), timings, ""),
            std::regex_replace(read("four/report.json"), timings, ""));
}

TEST_F(Flatten, TheExampleOfEditsGivesThreeOutlines) {
  write("m.obj", shapes::cap(10, 1).obj());
  ASSERT_THAT(seamline("run \"$SOURCE\"/docs/examples/edits.xml m.obj --a 280 --b 310"), ends_with_status(0));
  EXPECT_THAT(files_in("out"), ElementsAre("leaf.obj", "leaf.png", "plain.obj", "plain.png", "report.json",
                                           "tapered.obj", "tapered.png"));
  EXPECT_NE(read("out/leaf.obj"), read("out/plain.obj"));
  EXPECT_NE(read("out/tapered.obj"), read("out/plain.obj"));
}

TEST_F(Flatten, AShippedGraphServesAsANode) {
  write("m.obj", shapes::cube().obj());
  ASSERT_THAT(run_graph("<use id='f' graph='flatten' size='10cm'/><write.obj in='f' path='copy/layout.obj'/>",
                        "m.obj"),
              ends_with_status(0));
  EXPECT_EQ(read("out/copy/layout.obj"), read("out/layout.obj"));
  EXPECT_EQ(bounds("v").high[0], 100);
}

}  // namespace
}  // namespace seamline
