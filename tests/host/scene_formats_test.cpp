// What is special to each scene format.
#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <fmt/ranges.h>

#include <numeric>
#include <random>

#include "host/scene_files.h"

namespace seamline {
namespace {

using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

template <std::size_t N>
auto near(const Vec<N>& expected) {
  return testing::Pointwise(testing::DoubleNear(1e-5), expected);
}

Vec3 at(const PolygonMesh& mesh, std::size_t corner) { return mesh.positions[mesh.corners[corner]]; }

/// Where the cube's vertices have their x and y for texture coordinates.
const std::vector<float> uv_of_xy{0, 0, 1, 0, 0, 1, 1, 1, 0, 0, 1, 0, 0, 1, 1, 1};

TEST_F(Scenes, GltfLooksFollowTheirCornersThroughAMirror) {
  Gltf gltf;
  gltf.json["nodes"][0]["scale"] = {1, 1, -1};
  gltf.json.update(json::parse(R"({"textures": [{"source": 0}], "images": [{"uri": "Maps%5Cmy%20%C3%A9.PNG"}],
    "materials": [{"name": "felt", "alphaMode": "BLEND", "pbrMetallicRoughness": {"baseColorFactor": [0.5, 0, 1, 0.25],
      "baseColorTexture": {"index": 0, "extensions": {"KHR_texture_transform":
        {"texCoord": 1, "offset": [0.25, 0.5], "scale": [2, 3], "rotation": 1.5707963267948966}}}}}]})"));
  std::vector<std::uint8_t> reds;
  for (int v = 0; v < 8; ++v) reds.insert(reds.end(), {static_cast<std::uint8_t>(v % 2 * 51), 0, 255});
  const std::size_t colours = gltf.add_accessor(bytes_of(reds), 5121, "VEC3", 8);
  gltf.json["accessors"][colours]["normalized"] = true;
  const json more{{"COLOR_0", colours},
                  {"TEXCOORD_0", gltf.add_floats(std::vector<float>(16), 2)},
                  {"TEXCOORD_1", gltf.add_floats(uv_of_xy, 2)}};
  gltf.primitive()["attributes"].update(more);
  gltf.primitive()["material"] = 0;
  EXPECT_THAT(load(gltf.glb()).warnings, ElementsAre(HasSubstr("is missing")));

  write("maps/my é.png", png);
  write("data/my cube.bin", gltf.buffer);
  const PolygonMesh mesh = load(gltf.text("Data\\my%20cube.BIN"));
  EXPECT_THAT(mesh.images, ElementsAre(png));
  ASSERT_EQ(mesh.materials.size(), 1);
  EXPECT_EQ(mesh.materials[0].name, "felt");
  EXPECT_THAT(mesh.materials[0].colour, near<4>({0.735357, 0, 1, 0.25}));
  for (std::size_t c = 0; c < 36; ++c) {
    const Vec3 p = at(mesh, c);
    EXPECT_THAT(mesh.uv.at(c), near<2>({0.25 + 3 * p[1], 1 - (0.5 - 2 * p[0])}));
    EXPECT_THAT(mesh.colours.at(c), near<4>({0.484529 * p[0], 0, 1, 1}));
  }
  gltf.json["images"][0] = {{"uri", "data:image/png;base64," + png_base64}};
  EXPECT_THAT(load(gltf.glb()).images, ElementsAre(png));
  gltf.json["images"][0] = {{"bufferView", gltf.add_view(png)}};
  EXPECT_THAT(load(gltf.glb()).images, ElementsAre(png));
}

TEST_F(Scenes, GltfKeepsItsNumbersWhateverOrderTheIndicesHave) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 10; ++trial) {
    std::vector<Index> indices(36);
    for (Index& v : indices) v = 1 + random() % 7;  // Vertex 0 is never used.
    Gltf gltf;
    gltf.primitive()["indices"] = gltf.add_accessor(bytes_of(indices), 5125, "SCALAR", indices.size());
    gltf.primitive()["attributes"]["TEXCOORD_0"] = gltf.add_floats(uv_of_xy, 2);
    const PolygonMesh mesh = load(gltf.glb());
    EXPECT_EQ(bytes_of(mesh.positions), bytes_of(Cube().coordinates()));
    ASSERT_EQ(mesh.corners, indices);
    for (std::size_t c = 0; c < indices.size(); ++c)
      EXPECT_THAT(mesh.uv.at(c), ElementsAre(at(mesh, c)[0], 1 - at(mesh, c)[1]));
  }
}

TEST_F(Scenes, GltfModesJoinTheirIndices) {
  Gltf gltf;
  gltf.primitive()["indices"] = gltf.add_accessor("\7\2\5\1\4", 5121, "SCALAR", 5);
  const auto in_mode = [&](int mode) {
    gltf.primitive()["mode"] = mode;
    return load(gltf.glb());
  };
  EXPECT_THAT(in_mode(1).lines, ElementsAre(ElementsAre(7, 2), ElementsAre(5, 1)));
  EXPECT_THAT(in_mode(2).lines, ElementsAre(ElementsAre(7, 2), ElementsAre(2, 5), ElementsAre(5, 1),
                                            ElementsAre(1, 4), ElementsAre(4, 7)));
  EXPECT_THAT(in_mode(4).corners, ElementsAre(7, 2, 5));
  EXPECT_THAT(in_mode(4).warnings, ElementsAre(HasSubstr("1 corner too few for another triangle")));
  EXPECT_THAT(in_mode(5).corners, ElementsAre(7, 2, 5, 5, 2, 1, 5, 1, 4));
  EXPECT_THAT(in_mode(6).corners, ElementsAre(7, 2, 5, 7, 5, 1, 7, 1, 4));
  gltf.primitive().erase("indices");
  EXPECT_THAT(in_mode(4).corners, ElementsAre(0, 1, 2, 3, 4, 5));
}

TEST_F(Scenes, GltfNodesNestAndRepeat) {
  Gltf gltf;
  gltf.json["nodes"] =
      json::parse(R"([{"rotation": [0, 0, 0.7071068, 0.7071068], "translation": [0, 0, 5], "children": [1]},
    {"mesh": 0, "matrix": [2,0,0,0, 0,1,0,0, 0,0,1,0, 3,0,0,1]}])");
  expect_bounds(load(gltf.glb()), {-1000, 3000, 5000}, {0, 5000, 6000});
  gltf.json["nodes"][1]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["TRANSLATION"] =
      gltf.add_floats({0, 0, 0, 0, 0, 2}, 3);
  expect_bounds(load(gltf.glb()), {-1000, 3000, 5000}, {0, 5000, 8000});
  gltf.json["meshes"].push_back(gltf.json["meshes"][0]);
  EXPECT_THAT(load(gltf.glb()).warnings, ElementsAre(HasSubstr("left out 1 mesh")));
}

TEST_F(Scenes, GltfPrimitivesShareQuantizedVertices) {
  Gltf gltf;
  std::vector<std::int16_t> padded;
  for (int v = 0; v < 8; ++v) {
    for (int k = 0; k < 4; ++k) padded.push_back(static_cast<std::int16_t>(v >> k & 1 ? 7 : -7));
  }
  const std::size_t positions = gltf.add_accessor(bytes_of(padded), 5122, "VEC3", 8);
  gltf.json["bufferViews"].back()["byteStride"] = 8;
  gltf.primitive()["attributes"]["POSITION"] = positions;
  json line = gltf.primitive();
  line.update({{"mode", 3}, {"indices", gltf.add_accessor("\1\3\7", 5121, "SCALAR", 3)}});
  gltf.json["meshes"][0]["primitives"].push_back(line);
  const PolygonMesh mesh = load(gltf.glb());
  expect_bounds(mesh, {-7000, -7000, -7000}, {7000, 7000, 7000});
  EXPECT_EQ(mesh.positions.size(), 8);
  EXPECT_THAT(mesh.lines, ElementsAre(ElementsAre(1, 3), ElementsAre(3, 7)));
}

TEST_F(Scenes, GltfMorphsAndSkinsArePosed) {
  Gltf gltf;
  gltf.json["nodes"] =
      json::parse(R"([{"children": [1, 2]}, {"mesh": 0, "skin": 0, "scale": [9, 9, 9], "weights": [0.5]},
    {"translation": [0, 0, 10], "scale": [2, 2, 2]}])");
  const std::size_t bind = gltf.add_floats({1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -1, 0, 0, 1}, 16);
  gltf.json["skins"][0] = {{"joints", {2}}, {"inverseBindMatrices", bind}};
  const json skin{{"JOINTS_0", gltf.add_accessor(std::string(32, 0), 5121, "VEC4", 8)},
                  {"WEIGHTS_0", gltf.add_floats(std::vector(32, 0.25F), 4)}};
  gltf.primitive()["attributes"].update(skin);
  const json sparse{{"count", 1},
                    {"indices", {{"bufferView", gltf.add_view("\7")}, {"componentType", 5121}}},
                    {"values", {{"bufferView", gltf.add_view(bytes_of(std::vector<float>{0, 4, 0}))}}}};
  gltf.primitive()["targets"][0]["POSITION"] = gltf.json["accessors"].size();
  gltf.json["accessors"].push_back(
      {{"componentType", 5126}, {"type", "VEC3"}, {"count", 8}, {"sparse", sparse}});
  expect_bounds(load(gltf.glb()), {-2000, 0, 10000}, {0, 6000, 12000});

  gltf.primitive()["attributes"]["WEIGHTS_0"] = gltf.add_floats(std::vector(32, std::nanf("")), 4);
  const PolygonMesh unweighted = load(gltf.glb());
  expect_bounds(unweighted, {}, {9000, 27000, 9000});
  EXPECT_THAT(unweighted.warnings, ElementsAre(HasSubstr("weights that are no numbers")));
}

TEST_F(Scenes, GltfTakesDracoBeyondShortIndices) {
  constexpr int count = 23'000;
  draco::TriangleSoupMeshBuilder builder;
  builder.Start(count);
  const int id = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
  for (int f = 0; f < count; ++f) {
    const auto z = static_cast<float>(f);
    const std::array<float, 9> p{0, 0, z, 1, 0, z, 0, 1, z};
    builder.SetAttributeValuesForFace(id, draco::FaceIndex(f), &p[0], &p[3], &p[6]);
  }
  draco::EncoderBuffer packed;
  ASSERT_TRUE(draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &packed).ok());
  Gltf gltf;
  gltf.json["accessors"] = {{{"componentType", 5126}, {"type", "VEC3"}, {"count", 3 * count}},
                            {{"componentType", 5125}, {"type", "SCALAR"}, {"count", 3 * count}}};
  const std::size_t view = gltf.add_view({packed.data(), packed.size()});
  gltf.primitive()["extensions"]["KHR_draco_mesh_compression"] = {{"bufferView", view},
                                                                  {"attributes", {{"POSITION", id}}}};
  const PolygonMesh mesh = load(gltf.glb());
  ASSERT_EQ(mesh.ends.size(), count);
  expect_bounds(mesh, {}, {1000, 1000, 1000 * (count - 1)});
  for (std::size_t c = 0; c < mesh.corners.size(); c += 3)
    ASSERT_THAT(cross(at(mesh, c + 1) - at(mesh, c), at(mesh, c + 2) - at(mesh, c)), ElementsAre(0, 0, 1));
  gltf.json["bufferViews"][view]["byteLength"] = 100;
  EXPECT_THAT(refusal(gltf.glb()), HasSubstr("damaged Draco data"));
}

TEST_F(Scenes, Gltf1) {
  std::string text = R"({"asset": {"version": "1.0"}, "scene": "s", "scenes": {"s": {"nodes": ["n"]}},
    "nodes": {"n": {"meshes": ["m"], "scale": [1, 2, 3]}}, "materials": {"red": {"values": {"diffuse": [1, 0, 0, 1]}}},
    "meshes": {"m": {"primitives": [{"attributes": {"POSITION": "p"}, "indices": "i", "material": "red"}]}},
    "accessors": {"p": {"bufferView": "v", "byteStride": 12, "componentType": 5126, "type": "VEC3", "count": 8},
      "i": {"bufferView": "v", "byteOffset": 96, "componentType": 5123, "type": "SCALAR", "count": 36}},
    "bufferViews": {"v": {"buffer": "binary_glTF"}}, "buffers": {"binary_glTF": {"uri": "cube.bin"}}})";
  text.resize((text.size() + 3) / 4 * 4, ' ');
  write("cube.bin", Gltf().buffer);
  const auto size = static_cast<Index>(text.size());
  const std::string glb = "glTF" + bytes_of(std::vector<Index>{1, 20 + size + 168, size, 0}) +
                          edited(text, "cube.bin", "data:,  ") + Gltf().buffer;
  for (const std::string& content : {text, glb}) {
    const PolygonMesh mesh = load(content);
    expect_bounds(mesh, {}, {1000, 2000, 3000});
    EXPECT_THAT(mesh.materials.at(0).colour, ElementsAre(1, 0, 0, 1));
  }
}

TEST_F(Scenes, FbxPivotsOrdersAndInheritance) {
  expect_bounds(load(fbx_text({}, R"(P: "Lcl Rotation","","","",0,0,90 P: "RotationPivot","","","",1,0,0
    P: "GeometricScaling","","","",3,1,1)")),
                {0, -1, 0}, {1, 2, 1});
  const std::string turned = R"(P: "Lcl Scaling","","","",1,2,3 P: "Lcl Rotation","","","",90,0,90 )";
  expect_bounds(load(fbx_text({}, turned)), {}, {3, 1, 2});
  expect_bounds(load(fbx_text({}, turned + R"(P: "RotationOrder","","","",5)")), {-2, -3, 0}, {0, 0, 1});
  expect_bounds(load(fbx_text({}, R"(P: "PostRotation","","","",0,0,90)")), {0, -1, 0}, {1, 0, 1});

  const auto child = [&](int inherit) {
    const std::string own = fmt::format(
        R"(P: "Lcl Rotation","","","",0,0,90 P: "Lcl Translation","","","",1,0,0 P: "InheritType","","","",{})",
        inherit);
    const std::string parent =
        R"(Model: 21, "Model::up", "Null" { Properties70: { P: "Lcl Scaling","","","",4,1,1
      P: "GeometricTranslation","","","",7,7,7 } })";
    return load(edited(fbx_text({}, own, parent, R"(C: "OO",21,0)"), "20,0", "20,21"));
  };
  expect_bounds(child(0), {3, 0, 0}, {4, 4, 1});
  expect_bounds(child(1), {0, 0, 0}, {4, 1, 1});
  expect_bounds(child(2), {3, 0, 0}, {4, 1, 1});
}

TEST_F(Scenes, FbxInstancesHaveTheirOwnMaterials) {
  const std::string objects = R"(Model: 21, "Model::twin", "Mesh" { }
    Material: 30, "Material::red", "" { Properties70: { P: "DiffuseColor","Color","","A",1,0.5,0 P: "Opacity","double","Number","",0.5 } }
    Material: 31, "Material::print", "" { Properties70: { P: "DiffuseColor","Color","","A",0.8,0.8,0.8 } }
    Texture: 40, "Texture::t", "" { RelativeFilename: "a.png" Properties70: { P: "Scaling","Vector","","A",2,3,1 P: "Translation","Vector","","A",0.5,0,0 } }
    Video: 50, "Video::v", "Clip" { RelativeFilename: "a.png" Content: , ")" +
                              png_base64 + R"(" })";
  const std::string links =
      R"(C: "OO",21,0 C: "OO",10,21 C: "OO",30,20 C: "OO",31,20 C: "OO",31,21 C: "OO",30,21
    C: "OP",40,31,"DiffuseColor" C: "OO",50,40)";
  const std::string layers = R"(
    LayerElementUV: 0 { MappingInformationType: "ByVertice" ReferenceInformationType: "Direct" UV: *16 { a: 0,0,1,0,0,1,1,1,0,0,1,0,0,1,1,1 } }
    LayerElementMaterial: 0 { MappingInformationType: "ByPolygon" ReferenceInformationType: "IndexToDirect" Materials: *6 { a: 0,1,1,1,1,1 } }
    Layer: 0 { LayerElement: { Type: "LayerElementUV" TypedIndex: 0 } LayerElement: { Type: "LayerElementMaterial" TypedIndex: 0 } }
    Vertices:)";
  const PolygonMesh mesh = load(edited(fbx_text({}, "", objects, links), "Vertices:", layers));
  EXPECT_THAT(mesh.warnings, ElementsAre(HasSubstr("is turned or scaled")));
  EXPECT_THAT(mesh.groups, ElementsAre("box", "twin"));
  EXPECT_EQ(mesh.positions.size(), 16);
  EXPECT_THAT(mesh.face_materials, ElementsAre(0, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0));
  EXPECT_THAT(mesh.materials.at(0).colour, ElementsAre(1, 0.5, 0, 0.5));
  EXPECT_EQ(mesh.materials.at(1).colour, white);
  EXPECT_EQ(mesh.images.at(mesh.materials[1].image), png);
  for (std::size_t c = 4; c < 28; ++c)
    EXPECT_THAT(mesh.uv.at(c), near<2>({0.5 + 2 * at(mesh, c)[0], 3 * at(mesh, c)[1]}));
}

std::string fbx_array(const std::string& name, const std::vector<double>& numbers) {
  return fmt::format("{}: *{} {{ a: {} }} ", name, numbers.size(), fmt::join(numbers, ","));
}

std::string fbx_layer(const std::string& kind, const std::string& mapping, const std::string& content) {
  return fmt::format(R"(LayerElement{}: 0 {{ MappingInformationType: "{}" {} }} )", kind, mapping, content);
}

std::string fbx_with(const std::string& layers, const std::string& objects = "",
                     const std::string& links = "") {
  return edited(fbx_text({}, "", objects, links), "Vertices:", layers + "Vertices:");
}

TEST_F(Scenes, FbxLayersAreMappedInEveryWay) {
  for (const auto& [mapping, count] : std::map<std::string, std::size_t>{
           {"ByPolygonVertex", 24}, {"ByVertice", 8}, {"ByPolygon", 6}, {"AllSame", 1}}) {
    std::vector<double> numbers(2 * count);
    std::iota(numbers.begin(), numbers.end(), 0.1);
    std::vector<double> backwards(count);
    std::iota(backwards.rbegin(), backwards.rend(), 0);
    const std::string uv = fbx_array("UV", numbers);
    const PolygonMesh direct = load(fbx_with(fbx_layer("UV", mapping, uv)));
    const PolygonMesh indexed =
        load(fbx_with(fbx_layer("UV", mapping, uv + fbx_array("UVIndex", backwards))));
    for (std::size_t c = 0; c < 24; ++c) {
      const std::size_t entry = count == 8 ? direct.corners.at(c) : c * count / 24;
      EXPECT_THAT(direct.uv.at(c), ElementsAre(numbers[2 * entry], numbers[2 * entry + 1])) << mapping;
      EXPECT_EQ(indexed.uv.at(c)[0], numbers[2 * (count - 1 - entry)]) << mapping;
    }
  }
  EXPECT_THAT(
      load(fbx_with(fbx_layer("Color", "AllSame", fbx_array("Colors", {0.1, 0.2, 3, 0.4})))).colours.at(23),
      ElementsAre(0.1, 0.2, 1, 0.4));
}

TEST_F(Scenes, FbxLayersThatDoNotFitAreNamed) {
  const std::string uv = fbx_array("UV", {0.5, 0.25});
  for (const char* mapping : {"ByPolygonVertex", "ByEdge"}) {
    const PolygonMesh mesh = load(fbx_with(fbx_layer("UV", mapping, uv)));
    EXPECT_THAT(mesh.uv, IsEmpty());
    EXPECT_THAT(mesh.warnings, ElementsAre(HasSubstr("model:6: left out 'LayerElementUV'")));
  }
  EXPECT_THAT(load(fbx_with(fbx_layer("Material", "ByEdge", fbx_array("Materials", {0})))).warnings,
              ElementsAre(HasSubstr("left out 'LayerElementMaterial'")));
  EXPECT_THAT(refusal(fbx_with(fbx_layer("UV", "AllSame", uv + fbx_array("UVIndex", {1})))),
              HasSubstr("model:6: 'UVIndex' has the index 1, but only 1 row"));
  EXPECT_THAT(load(fbx_with(fbx_layer("UV", "AllSame", edited(uv, "0.25", "-1.#IND")))).warnings,
              ElementsAre(HasSubstr("not finite were set to 0")));
}

TEST_F(Scenes, FbxFacesComeByMaterialWithTheCoordinatesOfItsImage) {
  const std::string objects = R"(
    Material: 30, "Material::glass", "" { Properties70: { P: "DiffuseColor","","","",1,0.5,0 P: "DiffuseFactor","","","",0.5
      P: "TransparentColor","","","",1,1,1 P: "TransparencyFactor","","","",0.25 } }
    Material: 31, "Material::print", "" { }
    LayeredTexture: 39, "LayeredTexture::", "" { }
    Texture: 40, "Texture::", "" { FileName: "C:\maps\a.png" Properties70: { P: "UVSet","","","","second" P: "WrapModeU","","","",1 } }
    Texture: 41, "Texture::", "" { FileName: "b.png" }
    Video: 50, "Video::", "Clip" { RelativeFilename: "a.png" Content: , "iVBORw0K", "GgppbWch" })";
  const std::string links =
      R"(C: "OO",30,20 C: "OO",31,20 C: "OP",39,31,"DiffuseColor" C: "OO",40,39 C: "OO",41,39)";
  const PolygonMesh mesh =
      load(fbx_with(fbx_layer("Material", "ByPolygon", fbx_array("Materials", {1, 0, -1, 1, 0, 1})) +
                        fbx_layer("UV", "AllSame", fbx_array("UV", {0.5, 0.5})) +
                        fbx_layer("UV", "AllSame", R"(Name: "second" )" + fbx_array("UV", {2, 3})),
                    objects, links));
  EXPECT_THAT(mesh.face_materials, ElementsAre(0, 0, 0, 1, 1, none));
  EXPECT_THAT(std::span(mesh.corners).subspan(4, 4), ElementsAre(2, 6, 7, 3));
  EXPECT_EQ(mesh.images.at(mesh.materials.at(0).image), png);
  EXPECT_THAT(mesh.materials.at(1).colour, ElementsAre(0.5, 0.25, 0, 0.75));
  EXPECT_THAT(mesh.uv.at(11), ElementsAre(2, 3));
  EXPECT_THAT(mesh.uv.at(12), ElementsAre(0.5, 0.5));
  EXPECT_THAT(mesh.warnings,
              ElementsAre(HasSubstr("only the first of its layers"), HasSubstr("set 2 is kept"),
                          HasSubstr("set 1 is kept"), HasSubstr("will be repeated")));
}

TEST_F(Scenes, FbxSurvivesADamagedImage) {
  const std::string video =
      R"(Video: 50, "Video::v", "Clip" { RelativeFilename: "a.png" Content: , "iV!O" })";
  EXPECT_THAT(load(fbx_text({}, "", video)).warnings,
              ElementsAre(HasSubstr("model:10: left out a damaged image")));
}

TEST_F(Scenes, FbxBlendShapesAndSkinsArePosed) {
  const std::string objects =
      R"(Model: 21, "Model::bone", "LimbNode" { Properties70: { P: "Lcl Translation","","","",0,0,5 } }
    Deformer: 30, "Deformer::", "Skin" { }
    Deformer: 31, "SubDeformer::", "Cluster" { Indexes: *4 { a: 4,5,6,7 } Weights: *4 { a: 1,1,1,1 }
      Transform: *16 { a: 1,0,0,0,0,1,0,0,0,0,1,0,0,0,-1,1 } }
    Deformer: 32, "Deformer::", "BlendShape" { }
    Deformer: 33, "SubDeformer::", "BlendShapeChannel" { DeformPercent: 25 }
    Geometry: 34, "Geometry::", "Shape" { Indexes: *1 { a: 1 } Vertices: *3 { a: 8,0,0 } })";
  expect_bounds(
      load(fbx_text(
          {}, "", objects,
          R"(C: "OO",21,0 C: "OO",30,10 C: "OO",31,30 C: "OO",21,31 C: "OO",32,10 C: "OO",33,32 C: "OO",34,33)")),
      {}, {3, 1, 5});
}

std::string source(const std::string& id, const std::string& numbers, int rows, const std::string& names) {
  std::string parameters;
  for (const char name : names)
    parameters += fmt::format(R"(<param name="{}" type="{}"/>)", name, name == 'M' ? "float4x4" : "float");
  return fmt::format(R"(<source id="{0}"><float_array id="{0}-array">{1}</float_array><technique_common>
    <accessor source="#{0}-array" count="{2}" stride="{3}">{4}</accessor></technique_common></source>)",
                     id, numbers, rows, names == "M" ? 16 : names.size(), parameters);
}

TEST_F(Scenes, ColladaInstancesBindTheirOwnMaterials) {
  const std::string libraries =
      R"(<library_images><image id="map"><init_from>my%20map.png</init_from></image></library_images>
    <library_effects><effect id="e1"><profile_COMMON><technique><lambert><diffuse><color> 1 0,5 0 1 </color></diffuse></lambert></technique></profile_COMMON></effect>
    <effect id="e2"><profile_COMMON><newparam sid="f"><surface><init_from>map</init_from></surface></newparam>
      <newparam sid="s"><sampler2D><source>f</source></sampler2D></newparam>
      <technique><lambert><diffuse><texture texture="s" texcoord="T"/></diffuse></lambert></technique></profile_COMMON></effect></library_effects>
    <library_materials><material id="m1" name="plain"><instance_effect url="#e1"/></material>
      <material id="m2" name="print"><instance_effect url="#e2"/></material></library_materials>)";
  std::string nodes;
  for (const char* material : {"m1", "m2"}) {
    nodes += fmt::format(R"(<node><instance_geometry url="#cube"><bind_material><technique_common>
      <instance_material symbol="skin" target="#{}"><bind_vertex_input semantic="T" input_set="5"/></instance_material>
      </technique_common></bind_material></instance_geometry></node>)",
                         material);
  }
  const std::string sources = source("zero", "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0", 8, "ST") +
                              source("uv", "0 0 1 0 0 1 1 1 0 0 1 0 0 1 1 1", 8, "ST") +
                              source("rgb", "0 0 0 1 0 0 0 1 0 1 1 0 0 0 1 1 0 1 0 1 1 1 1 1", 8, "RGB");
  const std::string inputs =
      R"(<input semantic="TEXCOORD" source="#zero" set="0"/><input semantic="TEXCOORD" source="#uv" set="5"/>
    <input semantic="COLOR" source="#rgb"/>)";
  const std::string text = edited(edited(collada({}, nodes, libraries), "<vertices", sources + "<vertices"),
                                  "<vcount>", inputs + "<vcount>");
  const PolygonMesh mesh = load(zipped({{"manifest.xml", "<dae_root>./in/b.dae</dae_root>"},
                                        {"a.dae", ""},
                                        {"in/b.dae", text},
                                        {"in/My Map.png", png}}));
  EXPECT_THAT(mesh.warnings, IsEmpty());
  EXPECT_THAT(mesh.face_materials, ElementsAre(0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1));
  EXPECT_EQ(mesh.materials.at(0).name, "plain");
  EXPECT_THAT(mesh.materials[0].colour, ElementsAre(1, 0.5, 0, 1));
  EXPECT_EQ(mesh.images.at(mesh.materials.at(1).image), png);
  for (std::size_t c = 24; c < 48; ++c) {
    const Vec3 p = at(mesh, c);
    EXPECT_THAT(mesh.uv.at(c), ElementsAre(p[0], p[1]));
    EXPECT_THAT(mesh.colours.at(c), ElementsAre(p[0], p[1], p[2], 1));
  }
  EXPECT_THAT(load(text).warnings, ElementsAre(HasSubstr("'my map.png' is missing")));
}

/// The cube with texture coordinates of 0 and 1, and a material that has this in its shader.
std::string collada_shaded(const std::string& shader) {
  const std::string libraries = fmt::format(
      R"(<library_images><image id="map"><init_from>data:image/png;base64,{}</init_from></image></library_images>
    <library_effects><effect id="e"><profile_COMMON><technique><phong>{}</phong></technique></profile_COMMON></effect></library_effects>
    <library_materials><material id="skin"><instance_effect url="#e"/></material></library_materials>)",
      png_base64, shader);
  const std::string text = collada({}, R"(<node><instance_geometry url="#cube"/></node>)", libraries);
  return edited(
      edited(text, "<vertices", source("uv", "0 0 1 0 0 1 1 1 0 0 1 0 0 1 1 1", 8, "ST") + "<vertices"),
      "<vcount>", R"(<input semantic="TEXCOORD" source="#uv"/><vcount>)");
}

TEST_F(Scenes, ColladaOpacityFollowsItsMode) {
  for (const auto& [mode, opacity] : std::map<std::string, double>{
           {"", 0.4}, {"A_ONE", 0.4}, {"A_ZERO", 0.6}, {"RGB_ONE", 0.1}, {"RGB_ZERO", 0.9}}) {
    const std::string shader =
        fmt::format(R"(<transparent opaque="{}"><color>0.2 0.2 0.2 0.8</color></transparent>
      <transparency><float>0.5</float></transparency>)",
                    mode);
    EXPECT_THAT(load(collada_shaded(shader)).materials.at(0).colour, near<4>({0.6, 0.6, 0.6, opacity}))
        << mode;
  }
  EXPECT_EQ(load(collada_shaded("<transparency><float>0</float></transparency>")).materials.at(0).colour[3],
            1);
  EXPECT_THAT(
      load(collada_shaded("<diffuse><color>red</color></diffuse>")).warnings,
      ElementsAre(HasSubstr("<color> has 'red', which is not a finite number, so the material 'skin'")));
}

TEST_F(Scenes, ColladaImagesArePlacedAsMayaSays) {
  const std::string shader = R"(<diffuse><texture texture="map"><extra><technique profile="MAYA">
    <repeatU>2</repeatU><offsetV>0.25</offsetV><mirrorU>TRUE</mirrorU></technique></extra></texture></diffuse>)";
  const PolygonMesh mesh = load(collada_shaded(shader));
  EXPECT_THAT(mesh.images, ElementsAre(png));
  for (std::size_t c = 0; c < 24; ++c)
    EXPECT_THAT(mesh.uv.at(c), near<2>({2 * at(mesh, c)[0], at(mesh, c)[1] + 0.25}));
  EXPECT_THAT(mesh.warnings, ElementsAre(HasSubstr("turned or scaled"), HasSubstr("will be repeated")));
  const PolygonMesh bare = load(collada_shaded(R"(<diffuse><texture texture="lost"/></diffuse>)"));
  EXPECT_THAT(bare.warnings, ElementsAre(HasSubstr("it has no <image> 'lost'")));
  EXPECT_EQ(bare.materials.at(0).colour, white);
}

TEST_F(Scenes, ColladaKeepsHolesFansStripsAndLines) {
  const auto sheet = [&](const std::string& kind, const std::string& lists) {
    const std::string geometry = fmt::format(
        R"(<library_geometries><geometry id="sheet"><mesh>{0}
      <vertices id="v"><input semantic="POSITION" source="#p"/></vertices><{1} count="1"><input semantic="VERTEX" source="#v"/>{2}</{1}>
      </mesh></geometry></library_geometries>)",
        source("p", "0 0 0 9 0 0 9 9 0 0 9 0  1 1 0 3 1 0 3 3 0 1 3 0  5 5 0 7 5 0 5 7 0", 11, "XYZ"), kind,
        lists);
    return load(collada({}, R"(<node><instance_geometry url="#sheet"/></node>)", geometry));
  };
  const auto areas = [](const PolygonMesh& mesh) {
    Vec2 up_and_down{};
    for (const Triangle& t : triangulate(mesh, "").corners) {
      const double area = cross(at(mesh, t[1]) - at(mesh, t[0]), at(mesh, t[2]) - at(mesh, t[0]))[2] / 2;
      up_and_down[area < 0 ? 1 : 0] += area;
    }
    return up_and_down;
  };
  EXPECT_THAT(areas(sheet("polygons", "<ph><p>0 1 2 3</p><h>4 5 6 7</h><h>10 9 8</h></ph>")),
              near<2>({75, 0}));
  EXPECT_THAT(areas(sheet("trifans", "<p>6 0 1 2 3 0</p>")), near<2>({81, 0}));
  EXPECT_THAT(areas(sheet("tristrips", "<p>0 1 3 2</p>")), near<2>({81, 0}));
  EXPECT_THAT(sheet("linestrips", "<p>4 5 6</p>").lines, ElementsAre(ElementsAre(4, 5), ElementsAre(5, 6)));
}

TEST_F(Scenes, ColladaNodesAndSkins) {
  expect_bounds(
      load(collada({}, R"(<node><rotate>0 0 1 90</rotate><instance_node url="#part"/></node>)",
                   R"(<library_nodes><node id="part"><matrix>2 0 0 3 0 1 0 0 0 0 1 0 0 0 0 1</matrix>
                                <instance_geometry url="#cube"/></node></library_nodes>)")),
      {-1, 3, 0}, {0, 5, 1});
  const std::string skin =
      fmt::format(R"(<library_controllers><controller id="c"><skin source="#cube">
    <bind_shape_matrix>2 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix><source id="j"><Name_array>bone</Name_array></source>{}{}
    <joints><input semantic="JOINT" source="#j"/><input semantic="INV_BIND_MATRIX" source="#b"/></joints>
    <vertex_weights><input semantic="JOINT" source="#j" offset="0"/><input semantic="WEIGHT" source="#w" offset="1"/>
    <vcount>0 0 0 0 1 1 1 1</vcount><v>0 0 0 0 0 0 0 0</v></vertex_weights></skin></controller></library_controllers>)",
                  source("b", "1 0 0 0 0 1 0 0 0 0 1 -1 0 0 0 1", 1, "M"), source("w", "1", 1, "W"));
  expect_bounds(
      load(collada(
          {},
          R"(<node sid="bone"><translate>0 0 5</translate></node><node><instance_controller url="#c"/></node>)",
          skin)),
      {}, {2, 1, 5});

  // Blender leaves the rig's scale out of the bind shape, though the inverse bind matrix undoes it.
  const std::string rig = collada({}, R"(<node><scale>0.5 0.5 0.5</scale><node sid="bone"/>
    <node><instance_controller url="#c"/></node></node>)",
                                  edited(skin, "1 0 0 0 0 1 0 0 0 0 1 -1", "2 0 0 0 0 2 0 0 0 0 2 0"));
  expect_bounds(load(rig), {}, {2, 1, 1});
  const std::string tool = "<contributor><authoring_tool>Blender 3.4.1</authoring_tool></contributor>";
  expect_bounds(load(edited(rig, "<unit", tool + "<unit")), {}, {1, 0.5, 0.5});
  EXPECT_THAT(load(edited(rig, "<unit", edited(tool, "3.4.1", "2.79.0") + "<unit")).warnings,
              ElementsAre(HasSubstr("check its size")));
}

TEST_F(Scenes, ColladaSurvivesABadTextureCoordinate) {
  const std::string uv = source("uv", "0 0 1 0 0 1 1 1 0 0 NaN 0 0 1 1 1", 8, "ST");
  const PolygonMesh mesh = load(edited(edited(collada({}), "<vertices", uv + "<vertices"), "<vcount>",
                                       R"(<input semantic="TEXCOORD" source="#uv"/><vcount>)"));
  EXPECT_DOUBLE_EQ(volume(mesh), 1);
  EXPECT_THAT(mesh.uv, IsEmpty());
  EXPECT_THAT(mesh.warnings, ElementsAre(HasSubstr("TEXCOORD input is left out")));
}

TEST_F(Scenes, AMaterialMayBeCalledDefaultAndNoneIsMadeUp) {
  const std::string material =
      R"(Material: 30, "Material::DefaultMaterial", "" { Properties70: { P: "DiffuseColor","Color","","A",1,0.5,0 } })";
  const std::string layers = R"(
    LayerElementMaterial: 0 { MappingInformationType: "AllSame" ReferenceInformationType: "IndexToDirect" Materials: *1 { a: 0 } }
    Layer: 0 { LayerElement: { Type: "LayerElementMaterial" TypedIndex: 0 } } Vertices:)";
  const std::string fbx = edited(fbx_text({}, "", material, R"(C: "OO",30,20)"), "Vertices:", layers);
  const std::string dae = collada(
      {}, R"(<node><instance_geometry url="#cube"><bind_material><technique_common>
    <instance_material symbol="skin" target="#m"/></technique_common></bind_material></instance_geometry></node>)",
      R"(<library_effects><effect id="e"><profile_COMMON><technique><lambert><diffuse><color>1 0.5 0 1</color></diffuse></lambert>
    </technique></profile_COMMON></effect></library_effects>
    <library_materials><material id="m" name="DefaultMaterial"><instance_effect url="#e"/></material></library_materials>)");
  const std::string without_layer = fbx_text({}, "", material, R"(C: "OO",30,20)");
  for (const std::string& file : {fbx, without_layer, dae})
    EXPECT_THAT(load(file).materials.at(0).colour, ElementsAre(1, 0.5, 0, 1));
  for (const std::string& file : {fbx_text({}), collada({})}) EXPECT_THAT(load(file).materials, IsEmpty());
}

TEST_F(Scenes, WhatIsHiddenOrNotPlacedIsNamed) {
  EXPECT_THAT(load(fbx_text({}, R"(P: "Visibility","Visibility","","A",0)")).warnings,
              ElementsAre(HasSubstr("'box' is hidden")));
  EXPECT_THAT(
      load(fbx_text({}, "", R"(Model: 21, "Model::tree", "LodGroup" { })", R"(C: "OO",21,0)")).warnings,
      ElementsAre(HasSubstr("all levels of detail of 'tree'")));
  const std::string spare = R"(<object id="2"><mesh><vertices/><triangles/></mesh></object>)";
  EXPECT_THAT(load(package_3mf(model_3mf({}, spare))).warnings, ElementsAre(HasSubstr("1 object")));
}

TEST_F(Scenes, ThreeMfComponentsReachIntoOtherParts) {
  const std::string pair = R"(<object id="2"><components><component objectid="1"/>
    <component p:path="/3D/Objects/big.model" objectid="1" transform="1 0 0 0 1 0 0 0 1 5 0 0"/></components></object>)";
  const PolygonMesh mesh =
      load(package_3mf(model_3mf({}, pair, R"(<item objectid="2" transform="0 1 0 -1 0 0 0 0 1 0 0 10"/>)"),
                       {{"3D/Objects/big.model", model_3mf({3})}}));
  expect_bounds(mesh, {-3, 0, 10}, {0, 8, 13});
  EXPECT_DOUBLE_EQ(volume(mesh), 28);
}

TEST_F(Scenes, ThreeMfTrianglesHaveTheirOwnProperties) {
  std::string model = model_3mf(
      {},
      R"(<basematerials id="5"><base name="a" displaycolor="#000000"/><base name="b" displaycolor="#FF330066"/></basematerials>
    <m:colorgroup id="6"><m:color color="#0000FF"/><m:color color="#00FF00"/></m:colorgroup><m:texture2d id="7" path="/3D/t.png"/>
    <m:texture2dgroup id="8" texid="7"><m:tex2coord u="0" v="0"/><m:tex2coord u="0.25" v="0.75"/></m:texture2dgroup>)");
  model = edited(model, R"(name="box")", R"(pid="5" pindex="1")");
  model = edited(model, "<triangle v1", R"(<triangle pid="6" p1="0" p2="1" p3="0" v1)");
  model = edited(model, "<triangle v1", R"(<triangle pid="8" p1="0" p2="0" p3="1" v1)");
  const PolygonMesh mesh = load(package_3mf(model, {{"3D/t.png", png}}));
  EXPECT_EQ(mesh.face_materials.at(0), none);
  EXPECT_THAT(mesh.colours.at(1), ElementsAre(0, 1, 0, 1));
  EXPECT_EQ(mesh.colours.at(35), white);
  EXPECT_EQ(mesh.images.at(mesh.materials.at(mesh.face_materials.at(1)).image), png);
  EXPECT_THAT(mesh.uv.at(5), ElementsAre(0.25, 0.75));
  EXPECT_THAT(mesh.materials.at(mesh.face_materials.at(2)).colour, near<4>({1, 0.2, 0, 0.4}));
}

TEST_F(Scenes, ThreeMfWarnsOfTilesThatShouldNotRepeat) {
  const auto warnings = [&](const std::string& styles, const std::string& u) {
    const std::string image = R"(<texture2d id="7" path="/t.png" )" + styles + "/>";
    const std::string group =
        R"(<texture2dgroup id="8" texid="7"><tex2coord v="0" u=")" + u + R"("/></texture2dgroup>)";
    const std::string model = edited(model_3mf({}, image + group), R"(name="box")", R"(pid="8")");
    return load(package_3mf(model, {{"t.png", png}})).warnings;
  };
  for (const std::string style : {"mirror", "clamp", "none"}) {
    EXPECT_THAT(warnings("tilestyleu='" + style + "'", "2"), ElementsAre(HasSubstr("will be repeated")));
    EXPECT_THAT(warnings("tilestyleu='" + style + "'", "1"), ElementsAre());
    EXPECT_THAT(warnings("tilestyleu='wrap' tilestylev='" + style + "'", "2"), ElementsAre());
  }
}

TEST_F(Scenes, CommaInXmlIsDecimalUnlessItMayPartThousands) {
  const auto dae = [](const std::string& numbers) {
    return edited(collada({}), R"(count="24">0 0 0)", R"(count="24">)" + numbers);
  };
  const auto three_mf = [](const std::string& attributes) {
    return package_3mf(edited(model_3mf({}), R"(x="0" y="0")", attributes));
  };
  // The point in the unit says nothing about the coordinates.
  EXPECT_THAT(load(dae("1,234 0 0")).positions.at(0), ElementsAre(1.234, 0, 0));
  EXPECT_THAT(load(dae("0,234 1,5 0.5")).positions.at(0), ElementsAre(0.234, 1.5, 0.5));
  EXPECT_THAT(load(three_mf("x='1,234' y='0,5'")).positions.at(0), ElementsAre(1.234, 0.5, 0));
  EXPECT_THAT(refusal(dae("1,234 0.5 0")), HasSubstr(":4: <float_array> has '1,234', which is ambiguous"));
  EXPECT_THAT(refusal(three_mf("x='-1,234' y='0.5'")),
              HasSubstr("<vertex> has '-1,234', which is ambiguous"));
}

}  // namespace
}  // namespace seamline
