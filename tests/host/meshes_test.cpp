// Meshes as people save them, from the file to the layout.
#include <sstream>

#include "support/files.h"
#include "support/sandbox.h"
#include "support/sanitizers.h"

namespace seamline {
namespace {

using namespace std::string_literals;
using nlohmann::json;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string corners = "v 0 0 0\nv 2 0 0\nv 0 2 0\nv 2 2 0\nv 0 0 2\nv 2 0 2\nv 0 2 2\nv 2 2 2\n";
const std::string walls = "f 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n";
const std::string cube_obj = corners + walls + "f 1 3 4 2\nf 5 6 8 7\n";
const std::string some_png = "\x89PNG\r\n\x1A\n and so on";

class Meshes : public Sandbox {
 protected:
  Outcome flatten(const std::string& text, const std::string& arguments = "") const {
    write("m.obj", text);
    return seamline("run flatten m.obj " + arguments);
  }

  json measure(const char* name) const { return report()["measures"][name]; }

  /// The lines with this keyword, without it.
  std::vector<std::string> statements(const std::string& file, const std::string& keyword) const {
    std::vector<std::string> found;
    std::istringstream lines(read(file));
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with(keyword + " ")) found.push_back(line.substr(keyword.size() + 1));
    }
    return found;
  }

  Outcome mend_and_write(const std::string& file) const {
    write_graph("<read.mesh id='m' path='${input}'/><prepare.mend id='mend' in='m'/><write.mesh in='mend'/>");
    return seamline("run graph.xml '" + file + "'");
  }
};

TEST_F(Meshes, EveryFormatGivesTheSameNet) {
  for (const auto& [name, bytes] : files::all_formats(files::cube())) {
    write("Würfel 1/" + name, bytes);
    ASSERT_THAT(seamline("run flatten 'Würfel 1/" + name + "'"), ends_with_status(0)) << name;
    EXPECT_EQ(report()["warnings"], json::array());
    EXPECT_EQ(measure("pieces"), 1);
    EXPECT_LT(measure("strain_max_pct"), 1e-9);
    EXPECT_EQ(node("mesh")["figures"]["size_mm"], 2.5);
    EXPECT_EQ(statements("out/layout.obj", "v").size(), 8U);
  }
}

TEST_F(Meshes, HeadersThatClaimTooMuchAreRefusedInLittleMemory) {
  const std::string ply = files::binary_ply(files::cube(), std::endian::little);
  for (const std::string& bytes :
       {files::replaced(ply, "vertex 8", "vertex 59999999"),
        files::replaced(ply, "vertex 8", "vertex 4000000000"), "OFF 59999999 19999999 0\n0 0 0\n"s,
        files::binary_stl(files::cube()).replace(80, 4, "\0\0\0\1"s)}) {
    write("m", bytes);
    EXPECT_THAT(shell(memory_cap + "\"$SEAMLINE\" run flatten m --threads 2"), ends_with_status(3, {"m:"}));
  }
}

TEST_F(Meshes, FilesBeyondTheLimitsAreRefusedUnread) {
  const std::string ply = files::binary_ply(files::cube(), std::endian::little);
  for (const std::string& start : {std::string(80, ' ') + files::bytes_of(30'000'000),
                                   files::replaced(ply, "face 12", "face 30000000")}) {
    write("m", start);
    std::filesystem::resize_file(path("m"),
                                 84 + 50 * std::uintmax_t{30'000'000});  // A hole, which takes no room.
    EXPECT_THAT(shell(memory_cap + "\"$SEAMLINE\" run flatten m --threads 2"),
                ends_with_status(3, {"30000000 faces are beyond the limit"}));
  }
}

TEST_F(Meshes, EachMendIsCountedAndLocated) {
  const std::string mess = corners + "v 1 0 0\nv 9 9 9\nv 0 0 2\n" + walls +
                           "f 2 4 3 1\nf 11 6 8 7\nf 6 5 1 2\nf 1 9 2\nf 3 3 4\n";
  ASSERT_THAT(flatten(mess, "--units cm"),
              ends_with_status(0, {"dropped 1 doubled face (14.3% of the area), at face 7"}));
  EXPECT_EQ(measure("faces"), 12);
  EXPECT_LT(measure("strain_max_pct"), 1e-9);
  const json inspected = json::parse(seamline("inspect m.obj --json").out);
  const json figures = node("mend")["figures"];
  const json places = json::parse(
      R"({"dropped_doubled_faces": ["face", 7], "dropped_empty_triangles": ["face", 8], "turned_faces": ["face", 5],
                                      "dropped_unused_vertices": ["vertex", 10], "welded_vertices": ["vertex", 11]})");
  for (const auto& item : places.items()) {
    for (const json* all : {&figures, &inspected}) {
      EXPECT_EQ(all->at(item.key()), 1) << item.key();
      EXPECT_EQ(all->at(item.key() + "_at")[0][item.value()[0].get<std::string>()], item.value()[1])
          << item.key();
    }
  }
  EXPECT_EQ(figures["welded_vertices_at"][0]["mm"], json({0, 0, 20}));
  EXPECT_EQ(node("mesh")["figures"]["dropped_collapsed_faces_at"][0]["face"], 9);
  EXPECT_EQ(inspected["mended"],
            json::parse(R"({"vertices": 8, "faces": 12, "parts": 1, "genus": 0, "boundary_loops": 0})"));
  EXPECT_THAT(seamline("inspect m.obj").out,
              AllOf(HasSubstr("turned over 1 face"), HasSubstr("12 triangles on 8 vertices")));
}

TEST_F(Meshes, ClampedImageThatWouldRepeatIsWarnedOf) {
  write("t.png", some_png);
  write("m.obj",
        "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nusemtl a\nf 1/1 2/2 3/3\n");
  const auto warnings = [&](const std::string& options) {
    write("m.mtl", "newmtl a\nmap_Kd " + options + " t.png\n");
    EXPECT_THAT(mend_and_write("m.obj"), ends_with_status(0));
    return report()["warnings"];
  };
  EXPECT_THAT(warnings("-s 2 1 -clamp on"), ElementsAre(HasSubstr("m.mtl:2: an image is clamped")));
  EXPECT_THAT(warnings("-s 2 1 -clamp off"), ElementsAre());
  EXPECT_THAT(warnings("-clamp on"), ElementsAre());
}

TEST_F(Meshes, LooksSurviveMending) {
  write("model/Tex/Caf\x65\xCC\x81 1.PNG", some_png);
  write("model/my lib.mtl",
        "NEWMTL Material #1\r\nKd 0,5 0,5 0,5\r\nmap_Kd -s 2 1 -clamp on C:\\Users\\me\\tex\\caf\xE9 "
        "1.png\r\nnewmtl red\r\nKd 1 0 0\r\nd 0.5\r\n");
  write("model/m.obj",
        "mtllib .\\my lib.mtl\nv 0 0 0 255 0 0\nv 1 0 0 0 255 0\nv 0 1 0 0 0 255\nv 3 3 0 0 0 0\nv 1 0 0 0 "
        "255 0\nvt 0 0\nvt 0.25 0\nvt 0 1\n"
        "o box\nusemtl Material #1\nf 1/1 3/3 2/2\ng lid\nusemtl red # a comment\nf 5 4 3\n");
  ASSERT_THAT(mend_and_write("model/m.obj"), ends_with_status(0));
  EXPECT_THAT(report()["warnings"], ElementsAre(HasSubstr("turned over 1 face")));
  EXPECT_EQ(read("out/mesh.1.png"), some_png);
  EXPECT_THAT(
      read("out/mesh.mtl"),
      HasSubstr("newmtl Material__1\nKd 1 1 1\nd 1\nmap_Kd mesh.1.png\nnewmtl red\nKd 1 0 0\nd 0.5\n"));
  const std::string written = read("out/mesh.obj");
  EXPECT_THAT(written,
              AllOf(HasSubstr("v 0 0 0 1 0 0\nv 1 0 0 0 1 0\n"), HasSubstr("vt 0 0\nvt 0.5 0\nvt 0 1\n"),
                    HasSubstr("g box\nusemtl Material__1\nf 1/1 2/2 3/3\ng box/lid\nusemtl red\nf 2/")));
  ASSERT_THAT(shell("mv out first"), ends_with_status(0));
  ASSERT_THAT(mend_and_write("first/mesh.obj"), ends_with_status(0));
  EXPECT_EQ(read("out/mesh.obj"), written);
  EXPECT_EQ(read("out/mesh.1.png"), some_png);
}

TEST_F(Meshes, MissingCompanionsAreWarnings) {
  EXPECT_THAT(flatten("mtllib gone.mtl\nusemtl a\n" + cube_obj),
              ends_with_status(0, {"the material library 'gone.mtl' is missing"}));
  write("notes.txt", "no image");
  write("a.mtl", "newmtl a\nmap_Kd gone.png\nnewmtl b\nmap_Kd notes.txt\nnewmtl c\nmap_Kd .\n");
  EXPECT_THAT(flatten("mtllib a.mtl\n" + corners +
                      "usemtl a\nf 1 2 3\nusemtl b\nf 2 4 3\nusemtl c\nf 5 6 7\nusemtl d\nf 6 8 7\n"),
              ends_with_status(0, {"a.mtl:2: the image 'gone.png' is missing",
                                   "a.mtl:4: the image 'notes.txt' is in no known format",
                                   "the image '.' is missing", "no library has the material 'd'"}));
}

TEST_F(Meshes, EachSourceOfSeamsCutsTheLidOff) {
  const std::string body = corners + "vt 0 0\nvt 1 1\nvt 1 0\nvt 0 1\n" + walls + "f 1 3 4 2\n";
  write("sub/edges.txt", "# the lid\r\n5,6\r\n6 8 # two to a line\r\n8-7-5\r\n");
  const std::string loose_lid = body + "v 0 0 2\nv 2 0 2\nv 2 2 2\nv 0 2 2\nf 9 10 11 12\n";
  const std::vector<std::array<std::string, 2>> cases{
      {body + "f 5/2 6/3 8/2 7/4\n", "texture"},
      {body + "usemtl lid\nf 5 6 8 7\n", "materials"},
      {body + "o lid\nf 5 6 8 7\n", "groups"},
      {cube_obj + "l 5 6 8 7 5\n", "lines"},
      {cube_obj + "v 0 0 2\nv 2 0 2\nl 9 10\nl 6 8 7 5\n", "lines"},
      {cube_obj, "5-6-8-7-5"},
      {cube_obj, "5-6-8 --seams 8-7-5"},
      {cube_obj, "5-6,@sub/edges.txt"},
      {loose_lid, "9-10-11-12-9"},
      {cube_obj, "'@sub\\edges.txt'"}};
  for (const auto& [text, source] : cases) {
    ASSERT_THAT(flatten(text, "--seams " + source), ends_with_status(0)) << source;
    EXPECT_EQ(measure("pieces"), 2) << source;
    EXPECT_NEAR(measure("smallest_piece_pct"), 100.0 / 6, 1e-9) << source;
    EXPECT_EQ(node("own")["figures"]["seam_length_mm"], 8) << source;
  }
  ASSERT_THAT(flatten(cube_obj, "--seams 40deg"), ends_with_status(0));
  EXPECT_EQ(measure("pieces"), 6);
}

TEST_F(Meshes, SeamsThatAreNotThereAreReported) {
  EXPECT_THAT(flatten(cube_obj, "--seams texture,groups"),
              ends_with_status(0, {"the file has no texture coordinates", "no seams from groups"}));
  EXPECT_THAT(flatten(cube_obj + "l 1 8\nl 1 2\n", "--seams lines"),
              ends_with_status(0, {"1 line segment off the mesh's edges, first between vertices 1 and 8"}));
  EXPECT_THAT(flatten(cube_obj, "--seams 1-2-7"), ends_with_status(3, {"the seam 2-7 is no edge"}));
  EXPECT_THAT(flatten(cube_obj, "--seams textur"), ends_with_status(2, {"did you mean 'texture'"}));
}

TEST_F(Meshes, WeldedVerticesKeepTheirNumbers) {
  const std::string halves = "v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 0 0\nv 2 1 0\nv 0 1 0\nf 1 2 3\nf 4 5 6\n";
  ASSERT_THAT(flatten(halves, "--shape rectangle --corners 4,2,5,6"), ends_with_status(0));
  EXPECT_LT(measure("strain_max_pct"), 1e-9);
}

TEST_F(Meshes, ScaleAndPlaceDoNotChangeTheCuts) {
  const auto pipe = [](double) { return 1.0; };
  for (const shapes::Model& model : {shapes::cube(), shapes::sphere(5), shapes::urchin(4),
                                     shapes::torus(12, 8), shapes::tube(12, 5, 3, pipe)}) {
    for (const char* arguments : {"", "--cones 6"}) {
      std::vector<std::string> first;
      for (const auto& [scale, angle, away] :
           {Vec3{1, 0, 0}, Vec3{1e-6, 0, 0}, Vec3{1e6, 1, 0}, Vec3{1, 2, 1e6}}) {
        shapes::Model moved = model;
        for (Vec3& p : moved.positions) {
          const Vec2 q = in_frame({p[0], p[1]}, direction(angle));
          const Vec2 r = in_frame({q[1], p[2]}, direction(angle));
          p = scale * Vec3{q[0] + away, r[0] - away, r[1]};
        }
        ASSERT_THAT(flatten(moved.obj(), arguments + " --only layout.obj"s), ends_with_status(0));
        if (first.empty()) first = statements("out/layout.obj", "f");
        EXPECT_TRUE(statements("out/layout.obj", "f") == first)
            << model.triangles.size() << " faces " << arguments << ", at " << scale << ", " << away;
      }
    }
  }
}

TEST_F(Meshes, SliversAndObtuseFacesDoNotBreakTheSolvers) {
  for (const double thin : {1e-3, 1e-5, 1e-7, 1e-12}) {
    shapes::Model model = shapes::shaken(shapes::sphere(6), 1, {0.02, 0.02, 0.02});
    for (std::size_t f = 0, faces = model.triangles.size(); f < faces; f += 5) {
      const Triangle t = model.triangles[f];
      const auto middle = static_cast<Index>(model.positions.size());
      model.positions.push_back((0.5 - thin) * model.positions[t[0]] + 0.5 * model.positions[t[1]] +
                                thin * model.positions[t[2]]);
      model.triangles[f][2] = middle;
      model.triangles.insert(model.triangles.end(), {{t[1], t[2], middle}, {t[2], t[0], middle}});
    }
    ASSERT_THAT(flatten(model.obj(), "--overlap forbid"), ends_with_status(0)) << thin;
    EXPECT_EQ(measure("pieces"), 1);
    EXPECT_LT(measure("distortion"), 4.3) << thin;
  }
}

}  // namespace
}  // namespace seamline
