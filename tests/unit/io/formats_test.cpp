#include "io/mesh/formats.h"

#include "support/files.h"
#include "support/layouts.h"
#include "support/properties.h"

namespace seamline {
namespace {

using namespace std::string_literals;
using files::bytes_of;
using files::replaced;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

PolygonMesh parse(const std::string& bytes, const std::string& path = "m") {
  return parse_mesh(bytes, path).value();
}

std::vector<Vec3> corners_of(const PolygonMesh& mesh) {
  std::vector<Vec3> corners;
  for (const Index v : mesh.corners) corners.push_back(mesh.positions[v]);
  return corners;
}

void expect_same(const PolygonMesh& mesh, const shapes::Model& model, const std::string& label) {
  std::vector<Vec3> corners;
  for (Index c = 0; c < 3 * model.triangles.size(); ++c)
    corners.push_back(model.positions[tail(model.triangles, c)]);
  EXPECT_EQ(corners_of(mesh), corners) << label;
  EXPECT_EQ(mesh.positions.size(), model.positions.size()) << label;
  EXPECT_THAT(mesh.warnings, testing::IsEmpty()) << label;
}

TEST(Formats, ContentTellsTheFormatWhateverTheName) {
  for (const auto& [name, bytes] : files::all_formats(files::cube())) {
    for (const char* path : {"m", "m.obj", "m.STL", "m.ply", "m.off", "m.glb"})
      expect_same(parse(bytes, path), files::cube(), name + " as " + path);
  }
  for (const std::string& scene : {"glTF\2\0\0\0\1"s, " {\"asset\": 1}"s, "<?xml?>\n<COLLADA>"s,
                                   "Kaydara FBX Binary"s, "; FBX 7.4"s, "PK\3\4"s})
    EXPECT_FALSE(parse_mesh(scene, "m.obj")) << scene;
  EXPECT_THAT([] { parse("<!DOCTYPE html>", "m.glb"); },
              refuses_with("m.glb:1: this is no mesh that can be read: it is a web page"));
  EXPECT_THAT([] { parse("\x1F\x8B\0\0x"s, "m.stl"); }, refuses_with("gzip"));
  EXPECT_THAT([] { parse("hello", "m.3ds"); }, refuses_with("none of OBJ, STL"));
  EXPECT_THAT([] { parse(" \n", "m.ply"); }, refuses_with("m.ply: the file is empty"));
}

TEST(Formats, EverySpellingOfEveryTextGivesTheSameMesh) {
  for (const auto& [name, text] : files::text_formats(files::cube())) {
    std::string upper = text;
    for (char& c : upper) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    for (const std::string& spelt :
         {"\xEF\xBB\xBF" + text, files::wide(text, true, "\xFF\xFE"), files::wide(text, false, ""),
          replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"), replaced(text, "\n", " \n\n"),
          replaced(text, " ", "\t "), upper, replaced(text, "2.5", "2,5"), replaced(text, "2.5", "+25E-1"),
          replaced(text, "2.5 ", "2.5 \\\n"), replaced(text, "0\n", "0 # W\xFCrfel\n"),
          text.substr(0, text.size() - 1), text + "\x1A"})
      expect_same(parse(spelt), files::cube(), name + ":\n" + spelt.substr(0, 200));
  }
}

TEST(Formats, DoublesStayDoubles) {
  shapes::Model model = files::cube();
  for (Vec3& p : model.positions) p += {5e7 + 0.1, 1.0 / 3, 0};
  for (const auto& [name, bytes] : files::all_formats(model)) {
    if (name != "binary.stl") expect_same(parse(bytes), model, name);
  }
}

TEST(Formats, EveryTruncationIsRefusedOrWhole) {
  for (const auto& [name, bytes] : files::all_formats(files::cube())) {
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      try {
        const PolygonMesh mesh = parse(bytes.substr(0, size), name);
        EXPECT_TRUE(is_sound(mesh)) << name << size;
        const std::size_t faces = triangulate(mesh, name).corners.size();
        EXPECT_TRUE(faces == 12 || name == "m.obj") << name << size;  // OBJ does not say where it ends.
      } catch (const Refused& error) {
        EXPECT_THAT(error.what(), testing::StartsWith(name + ":"));
      }
    }
  }
}

TEST(Formats, DamagedFilesAreRefusedOrGiveASoundMesh) {
  holds([](unsigned) {
    for (auto [name, bytes] : files::all_formats(files::cube())) {
      const std::string noise = "0123456789 -/\\\n#.,evf\0\xFF"s;
      for (int edits = pick(1, 4); edits > 0; --edits)
        bytes[pick(0, static_cast<int>(bytes.size()) - 1)] =
            noise[pick(0, static_cast<int>(noise.size()) - 1)];
      try {
        RC_ASSERT(is_sound(parse(bytes, name)));
      } catch (const Refused& error) {
        RC_ASSERT(std::string_view(error.what()).starts_with(name + ":"));
      }
    }
  });
}

TEST(Formats, NameTheCauseAndThePlace) {
  const shapes::Model cube = files::cube();
  const std::string stl = files::binary_stl(cube);
  const std::string ply = files::text_ply(cube);
  const std::string big = files::binary_ply(cube, std::endian::big);
  const std::size_t body = big.find("end_header\n") + 11;
  const std::vector<std::pair<std::string, std::string>> cases{
      {stl.substr(0, 400),
       "m: at byte 400: the file is cut short: its header announces 12 triangles, but it holds 6"},
      {std::string(stl).replace(80, 4, "\xFF\xFF\xFF\xFF"), "announces 4294967295 triangles"},
      {std::string(stl).replace(150, 4, "\0\0\xC0\x7F"s),
       "m: at byte 150: triangle 2: a coordinate is not a finite number"},
      {"solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nendloop\n",
       "m:6: 'endloop' stands where 'vertex' should"},
      {replaced(files::text_stl(cube), "endsolid a part\n", ""),
       "m:85: the file is cut short: 'facet' or 'endsolid' should follow"},
      {replaced(big, "vertex 8", "vertex 4000000000"),
       "m:3: 4000000000 vertices are beyond the limit of 60000000"},
      {replaced(big, "face 12", "face 19999999"), "'face' 13 of 19999999: the file is cut short"},
      {big.substr(0, body + 30),
       fmt::format("m: at byte {}: 'vertex' 2 of 8: the file is cut short", body + 24)},
      {replaced(ply, "double y", "real y"), "m:5: 'real' is no PLY type"},
      {replaced(ply, "double z", "double w"), "m:3: the element 'vertex' needs one property 'z'"},
      {replaced(ply, "end_header\n", ""), "stands where 'end_header' should"},
      {replaced(ply, "face 12", "face 0"), "m: it has 8 vertices but no faces"},
      {replaced(ply, "face 12", "face 13") + "3 0 1 8\n",
       "m:30: 'face' 13 of 13: the vertex index 8 is out of range"},
      {replaced(ply, "face 12", "face 13") + "3 0 1 2 3\n", "m:30: the line has more values"},
      {replaced(ply, "end_header\n", "end_header\nnan 0 0\n"),
       "m:10: 'vertex' 1 of 8: 'nan' is not a finite number"},
      {"OFF\n3 30000000 0\n", "m:2: 30000000 faces are beyond the limit of 20000000"},
      {"OFF\n50000000 1 0\n0 0 0\n", "m:3: the file is cut short: vertex 2 of 50000000 should follow"},
      {"OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n4 0 1 2\n", "m:6: the face announces 4 vertices, but has 3"},
      {"OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 1 2 3\n", "m:6: the vertex index 3 is out of range"},
      {"OFF\n3 1 0\n1,234 0 0\n0 0.5 0\n", "m:3: '1,234' is ambiguous"},
  };
  for (const auto& one : cases) EXPECT_THAT([&] { parse(one.first); }, refuses_with(one.second));
}

TEST(Formats, WhatAHeaderLeavesOutIsNotLostInSilence) {
  const shapes::Model cube = files::cube();
  const PolygonMesh streamed = parse(files::binary_stl(cube).replace(80, 4, 4, '\0'));
  EXPECT_EQ(streamed.ends.size(), 12U);
  EXPECT_THAT(streamed.warnings,
              ElementsAre(HasSubstr("read all 12 triangles, although the header announces 0")));
  EXPECT_THAT(parse(replaced(files::off(cube), "8 12", "8 11")).warnings,
              ElementsAre(HasSubstr("m:22: passed over")));
  EXPECT_THAT(parse(replaced(files::text_ply(cube), "face 12", "face 11")).warnings,
              ElementsAre(HasSubstr("m:29: passed over")));
}

TEST(Stl, KeepsColoursAndSolids) {
  const shapes::Model cube = files::cube();
  EXPECT_THAT(parse(files::binary_stl(cube, "", 0x8000 | 31 << 10)).colours,
              testing::AllOf(testing::SizeIs(36), Each(Colour{1, 0, 0, 1})));
  EXPECT_EQ(parse(files::binary_stl(cube, "COLOR=\0\xFF\0\xFF"s, 31 << 10)).colours.at(0),
            (Colour{0, 0, 1, 1}));
  EXPECT_EQ(parse(files::binary_stl(cube, "COLOR=\0\xFF\0\xFF"s, 0x8000)).colours.at(0),
            (Colour{0, 1, 0, 1}));
  EXPECT_TRUE(parse(files::binary_stl(cube, "", 0x2020)).colours.empty());
  const std::string text = files::text_stl(cube);
  const PolygonMesh two =
      parse(text + replaced(replaced(replaced(text, "a part", "lid"), "endloop", "end loop"), "\n", " "));
  EXPECT_THAT(two.groups, ElementsAre("a part", "lid"));
  EXPECT_EQ(two.positions.size(), 16U);
  EXPECT_EQ(two.face_groups.at(12), 1U);
}

TEST(Ply, KeepsColoursTextureCoordinatesEdgesAndStrips) {
  const PolygonMesh mesh = parse(
      "ply\nformat ascii 1.0\nMade by hand\nelement face 1\nproperty list uchar uint vertex_index\nproperty "
      "int flags\n"
      "element vertex 4\nproperty float z\nproperty float y\nproperty float x\nproperty list uchar float "
      "more\n"
      "property uchar diffuse_red\nproperty uchar green\nproperty uchar blue\nproperty float s\nproperty "
      "float t\n"
      "element tristrips 1\nproperty list int int vertex_indices\nelement edge 1\nproperty int "
      "vertex1\nproperty int vertex2\n"
      "end_header\n3 0 1 2 7\n1 2 3 2 9 9 255 0 1 0.5 0.25\n0 0 0 0 0 0 0 0 0\n0 1 0 0 0 0 0 0 0\n1 0 0 0 0 "
      "0 0 0 0\n"
      "8 0 1 2 3 -1 3 2 1\n1 3\n");
  EXPECT_EQ(mesh.positions[0], (Vec3{3, 2, 1}));
  EXPECT_THAT(mesh.corners, ElementsAre(0, 1, 2, 0, 1, 2, 2, 1, 3, 3, 2, 1));
  EXPECT_EQ(mesh.colours.at(3), (Colour{1, 0, 1.0 / 255, 1}));
  EXPECT_EQ(mesh.uv.at(3), (Vec2{0.5, 0.25}));
  EXPECT_THAT(mesh.lines, ElementsAre(ElementsAre(1, 3)));
}

TEST(Ply, KeepsWhatScannersPutOnFaces) {
  std::string bytes =
      "ply\r\nformat binary_little_endian 1.0\r\ncomment TextureFile skin 1.png\r\nelement vertex "
      "3\r\nproperty char x\r\n"
      "property int8 y\r\nproperty int8 z\r\nelement face 1\r\nproperty list uchar ushort vertex_indices\r\n"
      "property list uchar float texcoord\r\nproperty float red\r\nproperty float green\r\nproperty float "
      "blue\r\nend_header\r\n"
      "\n\0\0\0\xFF\0\0\0\1\3\0\0\1\0\2\0\6"s;
  for (const float number : {0.F, 0.F, 1.F, 0.F, 0.5F, 1.F, 0.25F, 0.5F, 1.F}) bytes += bytes_of(number);
  const PolygonMesh mesh = parse(bytes);
  EXPECT_THAT(mesh.positions, ElementsAre(Vec3{10, 0, 0}, Vec3{0, -1, 0}, Vec3{0, 0, 1}));
  EXPECT_THAT(mesh.uv, ElementsAre(Vec2{0, 0}, Vec2{1, 0}, Vec2{0.5, 1}));
  EXPECT_EQ(mesh.colours.at(2), (Colour{0.25, 0.5, 1, 1}));
  EXPECT_THAT(mesh.warnings, ElementsAre(HasSubstr("the image 'skin 1.png' is missing")));
}

TEST(Off, TakesItsVariants) {
  const std::string rest = "0 0 0\n1 0 0\n0 1 0\n3 0 1 2";
  for (const std::string head : {"OFF3 1 0\n", "OFF 3 1\n", "# c\n\nOFF\n# c\n3 1 3\n", "3 1 0\n"})
    EXPECT_THAT(parse(head + rest, "m.off").corners, ElementsAre(0, 1, 2)) << head;
  EXPECT_EQ(parse("OFF 3 1\n" + rest + " 255 51 0").colours.at(1), (Colour{1, 0.2, 0, 1}));
  const PolygonMesh mesh = parse(
      "STCNOFF 3 1\n0 0 0 0 0 1 1 0 0 .5 .1 .2\n1 0 0 0 0 1 0 1 0 1 1 0\n0 1 0 0 0 1 0 0 1 1 0 1\n3 2 1 0");
  EXPECT_EQ(mesh.colours.at(2), (Colour{1, 0, 0, 0.5}));
  EXPECT_EQ(mesh.uv.at(2), (Vec2{0.1, 0.2}));
}

}  // namespace
}  // namespace seamline
