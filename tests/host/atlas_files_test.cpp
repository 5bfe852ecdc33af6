// The two ends of an atlas: what is read is written again, with nothing changed but the texture coordinates.
#include <cstring>

#include <seamline/geometry/base/text.hpp>
#include "host/scene_files.h"

namespace seamline {
namespace {

using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;
using Lines = std::vector<std::string>;

/// A roof of two quads and a gable, with a vertex that is unused and one that is there twice.
const std::string roof_vertices =
    "v 9 9 9\nv 0 0 0\nv 2 0 0\nv 2 1 1\nv 0 1 1\nv 0 2 0\nv 2 2 0.1234567890123\nv 2 1 1\n";
const std::string roof = roof_vertices + "f 3 4 5 2\nf 5 8 7 6\nf 2 5 6\n";

class AtlasFiles : public Scenes {
 protected:
  Outcome atlas(const std::string& model, const std::string& arguments = "") const {
    write("model", model);
    return run_graph(R"(<read.mesh id="mesh" path="model" verbatim="true"/>
      <prepare.mend id="mend" in="mesh" keep-faces="true"/>
      <prepare.seams id="own" in="mend" from="1deg"/>
      <cut.darts id="cut" in="own"/>
      <flatten.spring id="flat" in="cut"/>
      <layout.atlas id="atlas" in="flat" effort="low"/>
      <check.layout id="check" in="atlas"/>
      <write.atlas in="check" original="mesh"/>
      <write.glb in="check" original="mesh"/>)",
                     arguments);
  }

  /// The lines of layout.obj that start with any of these, without the indices of texture coordinates.
  Lines lines(const std::string& keywords) const {
    Lines found;
    for (const std::string& line : split(read("out/layout.obj"), "\n")) {
      Lines words = split(line);
      if ((" " + keywords + " ").find(" " + words[0] + " ") == std::string::npos) continue;
      for (std::string& word : words) {
        if (const std::size_t slash = word.find('/'); slash != std::string::npos)
          word.erase(slash, word.find('/', slash + 1) - slash);
      }
      found.push_back(join(words, " "));
    }
    return found;
  }

  /// Per polygon of layout.obj.
  std::vector<std::vector<Vec2>> rings() const {
    std::vector<Vec2> points;
    std::vector<std::vector<Vec2>> all;
    for (const std::string& line : split(read("out/layout.obj"), "\n")) {
      const Lines words = split(line);
      if (words[0] == "vt") points.push_back({std::stod(words[1]), std::stod(words[2])});
      if (words[0] != "f") continue;
      all.emplace_back();
      for (std::size_t i = 1; i < words.size(); ++i)
        all.back().push_back(points.at(std::stoul(split(words[i], "/")[1]) - 1));
    }
    return all;
  }

  json gltf() const {
    const std::string bytes = read("out/layout.glb");
    std::uint32_t length = 0;
    std::memcpy(&length, &bytes[12], sizeof length);
    return json::parse(bytes.substr(20, length));
  }

  /// An attribute of the first primitive.
  std::vector<float> floats(const char* name) const {
    const json all = gltf();
    const std::size_t accessor = all["meshes"][0]["primitives"][0]["attributes"].at(name);
    const json view = all["bufferViews"][all["accessors"][accessor]["bufferView"].get<std::size_t>()];
    const std::string bytes = read("out/layout.glb");
    const std::size_t body = bytes.size() - all["buffers"][0]["byteLength"].get<std::size_t>();
    std::vector<float> numbers(view["byteLength"].get<std::size_t>() / sizeof(float));
    std::memcpy(numbers.data(), &bytes[body + view["byteOffset"].get<std::size_t>()], view["byteLength"]);
    return numbers;
  }
};

double area_of(const std::vector<Vec2>& ring) {
  double area = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) area += orient(ring[0], ring[i - 1], ring[i]) / 2;
  return area;
}

TEST_F(AtlasFiles, VerticesAndPolygonsStayAsTheyWere) {
  ASSERT_THAT(atlas(roof), ends_with_status(0));
  EXPECT_EQ(lines("v f"), split(roof, "\n"));
  const auto all = rings();
  EXPECT_GT(area_of(all[2]), 0);
  EXPECT_NEAR(area_of(all[0]) / area_of(all[2]), 2 * std::sqrt(2), 1e-6);
  EXPECT_NEAR(norm(all[0][1] - all[0][2]) / norm(all[0][0] - all[0][1]), std::sqrt(2), 1e-6);
}

TEST_F(AtlasFiles, ShadingGroupsAndMaterialsStay) {
  write("m.mtl", "newmtl tin\nKd 0.5 0.25 1\nNs 96\nKs 1 0.5 0\nmap_bump b.png\n");
  const std::string rest =
      "vn 0 0 1\nvn 0.6 0 0.8\no house\ns 1\nusemtl tin\nf 3/2 4/1 5/1 2/2\ng left side\ns off\nf 5 8 7 6\nl "
      "2 3\n";
  std::string model = rest;
  for (std::size_t at = 0; (at = model.find('/', at)) != std::string::npos; at += 2) model.insert(at, "/");
  ASSERT_THAT(atlas("mtllib m.mtl\n" + roof_vertices + model),
              ends_with_status(0, {"left out its images other"}));
  EXPECT_EQ(lines("vn o g s usemtl f l"), split(rest, "\n"));
  EXPECT_THAT(lines("mtllib"), ElementsAre("mtllib materials.mtl"));
  EXPECT_THAT(read("out/materials.mtl"), HasSubstr("newmtl tin\nKd 0.5 0.25 1\nd 1\nNs 96\nKs 1 0.5 0\n"));
  const PolygonMesh back = load(read("out/layout.glb"));
  EXPECT_THAT(back.groups, ElementsAre("house", "house/left side"));
  EXPECT_NEAR(back.materials.at(0).colour[1], 0.25, 1e-6);
  EXPECT_THAT(floats("NORMAL"), ElementsAre(0.6F, 0, 0.8F, 0.6F, 0, 0.8F, 0, 0, 1, 0, 0, 1));
}

TEST_F(AtlasFiles, DoubledAndReversedFacesGetSpaceOfTheirOwn) {
  const std::string model = roof + "f 2 5 6\nf 2 5 4 3\n";
  ASSERT_THAT(atlas(model), ends_with_status(0));
  EXPECT_EQ(lines("v f"), split(model, "\n"));
  const auto all = rings();
  EXPECT_NE(all[2], all[3]);
  EXPECT_NEAR(area_of(all[3]), area_of(all[2]), 1e-9);
  EXPECT_NEAR(area_of(all[4]), area_of(all[0]), 1e-9);
}

TEST_F(AtlasFiles, FacesWithoutAreaTakeNoSpace) {
  const std::string model = roof_vertices + "f 2 2 3\nf 5 4 8\nf 1 1\nf 3 3 4 8 5 2\nf 5 8 7 6\n";
  ASSERT_THAT(atlas(model), ends_with_status(0));
  EXPECT_EQ(lines("v f"), split(model, "\n"));
  const auto all = rings();
  for (const int face : {0, 1, 2}) EXPECT_EQ(area_of(all[face]), 0);
  EXPECT_EQ(all[3][0], all[3][1]);
  EXPECT_EQ(all[3][2], all[3][3]);
  EXPECT_GT(area_of(all[3]), 0.1);
}

TEST_F(AtlasFiles, AConcavePolygonKeepsItsShape) {
  ASSERT_THAT(atlas("v 0 0 0\nv 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nf 3 4 5 6 1 2\n"),
              ends_with_status(0));
  EXPECT_NEAR(area_of(rings()[0]), 0.75 * std::pow(1022.0 / 1024, 2), 1e-6);
}

TEST_F(AtlasFiles, BothFilesHaveTheSameCoordinatesAndSize) {
  for (const double scale : {1, 1000}) {
    ASSERT_THAT(atlas(roof, scale == 1 ? "" : "--set mesh.units=m"), ends_with_status(0));
    const PolygonMesh back = load(read("out/layout.glb"));
    expect_bounds(back, {0, 0, 0}, scale * Vec3{2, 2, 1});
    ASSERT_EQ(back.ends.size(), 5);
    for (int k = 0; k < 3; ++k) EXPECT_LT(norm(back.uv[12 + k] - rings()[2][k]), 1e-6);
    EXPECT_EQ(lines("v")[2], scale == 1 ? "v 2 0 0" : "v 2000 0 0");
  }
}

TEST_F(AtlasFiles, AModelFarFromTheOriginKeepsItsShapeInSinglePrecision) {
  ASSERT_THAT(atlas("v 1e9 0 0\nv 1000000001 0 0\nv 1e9 1 0\nf 1 2 3\n"), ends_with_status(0));
  expect_bounds(load(read("out/layout.glb")), {1e9, 0, 0}, {1e9 + 1, 1, 0}, 1e-5);
}

TEST_F(AtlasFiles, AGlbFileKeepsItsModelAndItsTexture) {
  Gltf cube;
  cube.json["nodes"][0]["scale"] = {2, 1, -1};
  cube.json.update(
      json::parse(R"({"textures": [{"source": 0}], "materials": [{"name": "a \"b\"", "doubleSided": true,
    "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "roughnessFactor": 0.25}}]})"));
  cube.json["images"] = {{{"uri", "data:image/png;base64," + png_base64}}};
  std::vector<float> normals;
  for (int v = 0; v < 8; ++v) normals.insert(normals.end(), {0.6F, 0, 0.8F});
  const json more{{"NORMAL", cube.add_floats(normals, 3)},
                  {"TEXCOORD_0", cube.add_floats({0, 0, 1, 0, 0, 1, 1, 1, 0, 0, 1, 0, 0, 1, 1, 1}, 2)}};
  cube.primitive()["attributes"].update(more);
  cube.primitive()["material"] = 0;
  ASSERT_THAT(atlas(cube.glb()), ends_with_status(0, {"made for the old texture coordinates"}));
  const PolygonMesh before = load(cube.glb());
  const PolygonMesh after = load(read("out/layout.glb"));
  ASSERT_EQ(after.ends, before.ends);
  for (std::size_t c = 0; c < before.corners.size(); ++c)
    EXPECT_EQ(after.positions[after.corners[c]], before.positions[before.corners[c]]);
  EXPECT_EQ(after.uv, before.uv);
  EXPECT_EQ(after.images, before.images);
  EXPECT_EQ(read("out/materials.1.png"), png);
  EXPECT_EQ(lines("v")[1], "v 2 0 0");
  const json material = gltf()["materials"][0];
  EXPECT_EQ(material["name"], "a \"b\"");
  EXPECT_EQ(material["doubleSided"], true);
  EXPECT_EQ(material["pbrMetallicRoughness"]["roughnessFactor"], 0.25);
  EXPECT_NEAR(floats("NORMAL")[2] / floats("NORMAL")[0], -0.8 / 0.3, 1e-5);
}

TEST_F(AtlasFiles, OtherFormatsKeepTheirNormalsAndColours) {
  const std::string rows = "0 0 0 0 1 0 255 0 0\n1 0 0 0 1 0 255 0 0\n0 1 0 0 1 0 255 0 0\n3 0 1 2\n";
  std::string ply = "ply\nformat ascii 1.0\nelement vertex 3\n";
  for (const std::string& name : split("x y z nx ny nz")) ply += "property float " + name + "\n";
  for (const std::string& name : split("red green blue")) ply += "property uchar " + name + "\n";
  ply += "element face 1\nproperty list uchar int vertex_indices\nend_header\n";
  for (const std::string& model : {ply + rows, "CNOFF\n3 1 0\n" + rows}) {
    ASSERT_THAT(atlas(model), ends_with_status(0));
    EXPECT_EQ(lines("v")[1], "v 1 0 0 1 0 0");
    EXPECT_THAT(lines("vn f"), ElementsAre("vn 0 1 0", "vn 0 1 0", "vn 0 1 0", "f 1/1 2/2 3/3"));
    EXPECT_THAT(floats("COLOR_0"), ElementsAre(1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1));
  }
}

TEST_F(AtlasFiles, FbxAndColladaKeepTheirNormals) {
  std::string ups = "0,1,0";
  for (int v = 1; v < 8; ++v) ups += ",0,1,0";
  const std::string fbx = edited(fbx_text({}), "PolygonVertexIndex:",
                                 "LayerElementNormal: 0 {\nMappingInformationType: \"ByVertice\"\n"
                                 "ReferenceInformationType: \"Direct\"\nNormals: *24 {\na: " +
                                     ups +
                                     "\n}\n}\nLayer: 0 {\nLayerElement: {\nType: \"LayerElementNormal\"\n"
                                     "TypedIndex: 0\n}\n}\nPolygonVertexIndex:");
  const std::string dae =
      edited(edited(collada({}), "</vertices>", R"(<input semantic="NORMAL" source="#up"/></vertices>)"),
             "<vertices",
             R"(<source id="up"><float_array id="ups" count="24">)" + join(split(ups, ","), " ") +
                 R"(</float_array><technique_common><accessor source="#ups" count="8" stride="3">
      <param name="X"/><param name="Y"/><param name="Z"/></accessor></technique_common></source><vertices)");
  for (const std::string& model : {fbx, dae}) {
    ASSERT_THAT(atlas(model), ends_with_status(0));
    EXPECT_THAT(lines("vn"), testing::AllOf(testing::Not(testing::IsEmpty()), testing::Each("vn 0 1 0")));
  }
}

TEST_F(AtlasFiles, OnlyTheObjFileIsMadeIfAskedFor) {
  ASSERT_THAT(atlas(roof, "--only layout.obj"), ends_with_status(0));
  EXPECT_THAT(files_in("out"), ElementsAre("layout.obj", "report.json"));
}

TEST_F(AtlasFiles, ALayoutThatDoesNotFitThePolygonsIsRefused) {
  write("seam.txt", "3 5\n");
  EXPECT_THAT(atlas(roof, "--set own.from=@seam.txt"), ends_with_status(1, {"a seam runs through face 1"}));
  EXPECT_THAT(atlas(roof, "--set mend.keep-faces=false"),
              ends_with_status(1, {"other triangles", "keep-faces"}));
  EXPECT_THAT(files_in("out"), ElementsAre("report.json"));
  const auto with = [&](const std::string& node) {
    return run_graph(R"(<read.mesh id="mesh" path="model" verbatim="true"/>
      <prepare.mend id="kept" in="mesh" keep-faces="true"/> <)" +
                     node + R"( id="other" in="kept"/> <cut.darts id="cut" in="other"/>
      <flatten.spring id="flat" in="cut"/> <write.glb in="flat" original="mesh"/>)");
  };
  EXPECT_THAT(with("prepare.subdivide"), ends_with_status(1, {"face 1 has been split"}));
  write("model", roof_vertices + "f 3 4 5 2\nf 6 5 2\n");
  EXPECT_THAT(with("prepare.mend"), ends_with_status(1, {"face 2 has been split, turned over"}));
  write("model", roof + "f 2 5 6\n");
  EXPECT_THAT(with("prepare.mend"), ends_with_status(1, {"face 4 is not in the layout"}));
}

}  // namespace
}  // namespace seamline
