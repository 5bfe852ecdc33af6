#include "io/mesh/formats.h"
#include "io/obj/obj_writer.h"
#include "support/files.h"
#include "support/layouts.h"

namespace seamline {
namespace {

using namespace std::string_literals;
using files::wide;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::string_view square = "v 0 0 0\nv 2.5 0 0\nv 2.5 1 0\nv 0 1 0\nf 1 2 3 4\n";

struct LoadedMesh : PolygonMesh {
  Triangulated split;
  std::vector<Triangle> triangles;
};

LoadedMesh load_obj(std::string_view bytes) {
  LoadedMesh mesh{parse_mesh(std::string(bytes), "m.obj").value(), {}, {}};
  mesh.split = triangulate(mesh, "m.obj");
  mesh.triangles = vertices_of(mesh.split, mesh);
  return mesh;
}

TEST(ObjReader, EverySpellingGivesTheSameMesh) {
  for (
      const std::string& text : {
          "\xEF\xBB\xBF"s.append(square),
          wide(square, true, "\xFF\xFE"),
          wide(square, false, "\xFE\xFF"),
          wide(square, true, ""),
          "v 0 0 0\n\xEF\xBB\xBFv 2.5 0 0\nv 2.5 1 0\nv 0 1 0\nvn 1.#QNAN 0 0\nf\\\n1 2 3 4"s,
          "# W\xFCrfel in C:\\models\\\r\nv 0 0 0\r\nv 2.5 0 0\r\nv 2.5 1 0\r\nv 0 1 0\r\nf 1 2 3 4\r\n\x1A"s,
          "v 0 0 0\rv 2,5 0 0\rv +25e-1 1. 0\rv 0 1 -0\rf -4 -3 -2 -1"s,
          " V\t0 0 0 1\nV 2.5 0 0 .5 .5 .5\n\nv 2.5 \\\n 1 \\ \n0\nv 0 1 0#last\nvt 0 0\nvn 0 0 1\ng a b\nF 1/1/1 2//1 \\\n3/1 4 # quad\n"s,
          "g dir\\\nf 1 2 2 3 4 1\nv 0 0 0\nv 2.5 0 0\nv 2.5 1 0\nv 0 1 0\nl 1 3\n"s,
      }) {
    const LoadedMesh mesh = load_obj(text);
    EXPECT_EQ(mesh.positions, (std::vector<Vec3>{{0, 0, 0}, {2.5, 0, 0}, {2.5, 1, 0}, {0, 1, 0}})) << text;
    EXPECT_EQ(mesh.triangles, (std::vector<Triangle>{{0, 1, 2}, {0, 2, 3}})) << text;
    EXPECT_THAT(mesh.split.polygons, ElementsAre(0, 0));
    EXPECT_TRUE(mesh.warnings.empty()) << text;
  }
}

TEST(ObjReader, NamesTheCauseAndTheLine) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"f 1 2 5", "m.obj:6: the face has the vertex index '5', but there are only 4 vertices"},
      {"f 1 2 99999999999999999999999", "m.obj:6: the face has the vertex index"},
      {"f 1 \\\n2 -5", "m.obj:7: the face has the vertex index '-5'"},
      {"f 0 1 2", "m.obj:6: the face has the vertex index 0"},
      {"f 1 2", "m.obj:6: a face needs at least three vertices"},
      {"f 1 2 3.5", "m.obj:6: '3.5' is not a vertex index"},
      {"v 1 2", "m.obj:6: a vertex needs three coordinates"},
      {"v 1 nan 2", "m.obj:6: 'nan' is not a finite number"},
      {"v 1 1e999 2", "m.obj:6: '1e999' is not a finite number"},
      {"v 1 1e60 2", "m.obj:6: '1e60' is beyond the limit"},
      {"v 1,234.5 0 0", "m.obj:6: '1,234.5' is not"},
      {"v 1 2 3 v 4 5 6", "m.obj:6: 'v' is not"},
      {"v 1 2 -1.#IND00", "m.obj:6: '-nan' is not a finite number"},
      {"v 1,234 0 0", "m.obj:6: '1,234' is ambiguous"},
      {"v 1 2\0 3"s, "m.obj:6: this is binary data"},
  };
  for (const auto& one : cases)
    EXPECT_THAT([&] { load_obj(std::string(square) + one.first); }, refuses_with(one.second));
  EXPECT_THAT([] { load_obj(" \n"); }, refuses_with("is empty"));
  EXPECT_THAT([] { load_obj("v 0 0 0\n"); }, refuses_with("1 vertex but no faces"));
  EXPECT_THAT([] { load_obj("<html>Sign in</html>"); }, refuses_with("web page"));
}

TEST(ObjReader, WarnsOfAllThatItLeavesOut) {
  const LoadedMesh mesh =
      load_obj(std::string(square) + "f 1 1 2\nf 1 2\nsurf 0 1 0 1\nvt nan 0\nf 1/1 2/2 3/1\nl 1 2 9\n");
  EXPECT_THAT(mesh.warnings, ElementsAre(HasSubstr("m.obj:8: passed over the unknown statement 'surf'"),
                                         HasSubstr("m.obj:9: took 0 for the texture coordinate 'nan'"),
                                         HasSubstr("m.obj:10: took (0, 0) for the corner '2/2'"),
                                         HasSubstr("m.obj:11: ended a line at '9'")));
  EXPECT_EQ(mesh.split.collapsed.count, 2U);
  EXPECT_EQ(mesh.split.collapsed.spots.at(0).face, 2U);
}

TEST(ObjReader, KeepsTextureCoordinatesAndNamesAcrossChunks) {
  std::string text = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\no a\n";
  for (int i = 0; i < 20000; ++i)
    text += fmt::format("vt {} 1\ng {}\nusemtl {}\nf 1/-1 2/1 3\n", i, i % 3, i % 2);
  const LoadedMesh mesh = load_obj(text);
  EXPECT_THAT(mesh.groups, ElementsAre("a/0", "a/1", "a/2"));
  EXPECT_EQ(mesh.face_materials[0], none);
  for (Index i = 0; i < 20000; ++i) {
    ASSERT_EQ(mesh.uv[3 * i + 3], (Vec2{1.0 * i, 1}));
    ASSERT_EQ(std::pair(mesh.face_groups[i + 1], mesh.face_materials[i + 1]), std::pair(i % 3, i % 2));
  }
}

TEST(ObjReader, TwistedPolygonsKeepTheUsualDiagonalsUnlessThoseFoldOver) {
  const LoadedMesh twisted =
      load_obj("v 0 0 0\nv 3 0 0\nv 3 3 2\nv 0 3 0\nv -1 1 1\nf 1 2 3 4\nf 1 2 3 4 5\n");
  EXPECT_EQ(twisted.triangles,
            (std::vector<Triangle>{{0, 1, 2}, {0, 2, 3}, {0, 1, 2}, {0, 2, 3}, {0, 3, 4}}));
  EXPECT_EQ(twisted.split.twisted.count, 2U);
  EXPECT_EQ(load_obj("v 0 0 0\nv 2 1 0.3\nv 4 0 0\nv 2 4 0\nf 1 2 3 4\n").triangles[0], (Triangle{1, 2, 3}));
  EXPECT_EQ(load_obj("v 0 0 0\nv 1 1 0\nv 1 0 0\nv 0 1 0\nf 1 2 3 4\n").split.crossed.count, 1U);
  // A slightly twisted L: its fan would reach far outside, although the proper triangles are steeper.
  const LoadedMesh bent =
      load_obj("v 100 0 0\nv 100 2 1\nv 2 2 0\nv 2 100 1\nv 0 100 -1\nv 0 0 1\nf 1 2 3 4 5 6\n");
  for (std::size_t f = 0; f < 4; ++f)
    EXPECT_GT((Mesh{bent.positions, bent.triangles, {}, {}}.normal(f)[2]), 0);
  // These two share two edges, and must not share a triangle.
  EXPECT_EQ(load_obj("v 0 0 0\nv 1 0 1\nv 2 0 0\nv 1 1 0\nv 1 -1 0\nf 1 2 3 4\nf 3 2 1 5\n").triangles,
            (std::vector<Triangle>{{1, 2, 3}, {1, 3, 0}, {1, 0, 4}, {1, 4, 2}}));
}

TEST(ObjReader, SplitsAConcaveQuadInside) {
  const LoadedMesh mesh = load_obj("v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 4 0\nf 1 2 3 4\n");
  EXPECT_EQ(mesh.triangles, (std::vector<Triangle>{{1, 2, 3}, {1, 3, 0}}));
  EXPECT_EQ(mesh.split.concave.count, 1U);
}

TEST(ObjReader, EveryTruncationIsReadOrRefused) {
  const std::string text =
      "# c\nv 0 0 0\nv 1e0 0 \\\n0\nv 1 1 0\nv 0 1 0\nv -1 0,5 0\nf 1/1/1 2/2/2 -3/3/3 4 5\n";
  std::size_t refused = 0;
  for (std::size_t size = 0; size <= text.size(); ++size) {
    try {
      EXPECT_FALSE(load_obj(text.substr(0, size)).triangles.empty());
    } catch (const Refused& error) {
      EXPECT_THAT(error.what(), testing::StartsWith("m.obj"));
      ++refused;
    }
  }
  EXPECT_GT(refused, text.find('f'));
}

TEST(ObjReader, RelativeIndicesAndLineNumbersHoldAcrossChunks) {
  std::string text;
  for (int i = 0; i < 20000; ++i) text += "v " + std::to_string(i) + " 0 0\nv 0 1 0\nv 0 0 1\nf -3 -2 -1\n";
  const LoadedMesh mesh = load_obj(text);
  for (Index f = 0; f < 20000; ++f)
    ASSERT_EQ(mesh.positions[mesh.triangles[f][0]][0], mesh.split.polygons[f]);
  EXPECT_THAT([&] { load_obj(text + "v x\n" + text + "v y\n"); }, refuses_with("m.obj:80001:"));
}

TEST(ObjWriter, EveryDigitComesBack) {
  const shapes::Model model = shapes::disguised(shapes::hills(150), 9, 1e-7);
  const LoadedMesh mesh = load_obj(model.obj());
  EXPECT_TRUE(mesh.positions == model.positions);
  EXPECT_TRUE(mesh.triangles == model.triangles);
}

TEST(ObjWriter, CornersThatAgreeShareAPoint) {
  const LoadedMesh mesh = load_obj(square);
  std::string text;
  write_obj(mesh.positions, mesh.triangles,
            std::vector<Vec2>{{0, 0}, {1, 0}, {1, 1}, {0, 0}, {0.5, 2}, {0, 1}},
            [&](std::string_view part) { text += part; });
  EXPECT_THAT(text, testing::EndsWith(
                        "v 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0.5 2\nvt 0 1\nf 1/1 2/2 3/3\nf 1/1 3/4 4/5\n"));
}

}  // namespace
}  // namespace seamline
