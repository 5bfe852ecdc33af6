// The tree of names and the upward axis of each scene format.
#include "scene_files.h"

namespace seamline {
namespace {

/// Of the first face, from the root down.
std::string first_path_in(const PolygonMesh& mesh) {
  std::string path;
  for (Index row = mesh.face_objects.at(0); row != none; row = mesh.objects[row].parent)
    path.insert(0, "/" + mesh.objects[row].name);
  return path;
}

TEST_F(Scenes, GltfNamesNodesAndMeshesAndHasYUp) {
  Gltf file;
  file.json["nodes"] = nlohmann::json::parse(
      R"([{"name": "house", "children": [1]}, {"children": [2]}, {"name": "door", "mesh": 0}])");
  file.json["meshes"][0]["name"] = "panel";
  const PolygonMesh mesh = load(file.glb());
  EXPECT_EQ(first_path_in(mesh), "/house/door/panel");
  EXPECT_THAT(mesh.groups, testing::ElementsAre("door"));
  EXPECT_EQ(mesh.up, (Vec3{0, 1, 0}));
}

TEST_F(Scenes, FbxNamesParentsAndSaysWhatIsUp) {
  const std::string nested =
      edited(fbx_text({}, "", R"(Model: 21, "Model::crate", "Null" {})", "C: \"OO\",21,0"), "C: \"OO\",20,0",
             "C: \"OO\",20,21");
  EXPECT_THAT(first_path_in(load(nested)), testing::StartsWith("/crate/box"));
  EXPECT_EQ(load(nested).up, (Vec3{0, 1, 0}));
  const std::string unit = R"(P: "UnitScaleFactor")";
  const std::string axis = R"(P: "UpAxis", "int", "Integer", "",2
      P: "UpAxisSign", "int", "Integer", "",-1
      )";
  EXPECT_EQ(load(edited(nested, unit, axis + unit)).up, (Vec3{0, 0, -1}));
}

TEST_F(Scenes, An3mfNamesAssembliesAndHasZUp) {
  const PolygonMesh mesh = load(package_3mf(model_3mf(
      {}, R"(<object id="2" name="stack"><components><component objectid="1"/></components></object>)",
      R"(<item objectid="2"/>)")));
  EXPECT_THAT(first_path_in(mesh), testing::HasSubstr("/stack"));
  EXPECT_EQ(mesh.up, (Vec3{0, 0, 1}));
}

}  // namespace
}  // namespace seamline
