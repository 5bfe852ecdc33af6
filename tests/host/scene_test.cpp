// What holds for read.scene in every format.
#include <chrono>
#include <random>

#include "host/scene_files.h"
#include "io/scene/formats.h"
#include "io/scene/node/process.h"
#include "support/sanitizers.h"

namespace seamline {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const std::string graph = R"(<read.scene id="mesh" path="${input}"/><measure.mesh in="mesh"/>)";

/// Each with the millimetres in its unit. glTF needs cube.bin.
std::vector<std::pair<std::string, double>> cubes() {
  return {{Gltf().glb(), 1000},
          {Gltf().text("cube.bin"), 1000},
          {fbx_text({}), 1},
          {fbx_binary({}, 7400), 25.4},
          {fbx_binary({}, 7700), 25.4},
          {edited(collada({}), "0.001", "0.3048"), 304.8},
          {zipped({{"in/cube.DAE", collada({})}}), 1},
          {package_3mf(edited(model_3mf({}), "millimeter", "micron")), 1e-3}};
}

TEST_F(Scenes, TheContentTellsTheFormatAndTheUnit) {
  write("é a/cube.bin", Gltf().buffer);
  write_graph(graph);
  for (const auto& [content, unit] : cubes()) {
    const PolygonMesh mesh = load(content, "é a/cube.obj");
    expect_bounds(mesh, {}, {unit, unit, unit});
    EXPECT_EQ(mesh.positions.size(), 8);
    EXPECT_DOUBLE_EQ(volume(mesh), 1);
    EXPECT_THAT(mesh.groups, ElementsAre("box"));
    EXPECT_THAT(mesh.materials, IsEmpty());
    EXPECT_THAT(mesh.warnings, IsEmpty());

    ASSERT_THAT(seamline("run graph.xml 'é a/cube.obj'"), ends_with_status(0));
    EXPECT_NEAR(node("mesh")["figures"]["size_mm"], unit, 1e-9);
    ASSERT_THAT(seamline("run graph.xml 'é a/cube.obj' --set mesh.units=cm"), ends_with_status(0));
    EXPECT_EQ(node("mesh")["figures"]["size_mm"], 10);
  }
}

TEST_F(Scenes, ReadMeshPassesThemOn) {
  write("cube.bin", Gltf().buffer);
  write_graph(edited(graph, "read.scene", "read.mesh"));
  for (const auto& [content, unit] : cubes()) {
    write("cube.obj", content);
    ASSERT_THAT(seamline("run graph.xml cube.obj"), ends_with_status(0));
    EXPECT_NEAR(node("mesh")["figures"]["size_mm"], unit, 1e-9);
  }
}

TEST_F(Scenes, TextComesInAnyEncoding) {
  write("cube.bin", Gltf().buffer);
  for (const std::string& text : {Gltf().text("cube.bin"), fbx_text({}), collada({})}) {
    std::string mac;
    std::string little = "\xFF\xFE";
    std::string big;
    for (const char c : text) {
      mac += c == '\n' ? '\r' : c;
      if (c == '\n') little += {'\r', '\0'};
      little += {c, '\0'};
      big += {'\0', c};
    }
    for (const std::string& bytes : {"\xEF\xBB\xBF" + text, mac, little, big})
      EXPECT_DOUBLE_EQ(volume(load(bytes)), 1);
  }
}

TEST_F(Scenes, DoublesStayExactAndPolygonsWhole) {
  const Cube far{50.5, 5e7 + 0.1};
  for (const std::string& content :
       {fbx_text(far), fbx_binary(far, 7400), collada(far), package_3mf(model_3mf(far))}) {
    const PolygonMesh mesh = load(content);
    EXPECT_EQ(bytes_of(mesh.positions), bytes_of(far.coordinates()));
    EXPECT_EQ(mesh.ends.size(), content.starts_with("PK") ? 12 : 6);
    EXPECT_THAT(mesh.warnings, IsEmpty());
  }
  EXPECT_THAT(load(collada({1, 1e12})).warnings, ElementsAre(HasSubstr("so far from the origin")));
}

TEST_F(Scenes, MirroredCopiesFaceOutwardsAndAreMovedInDoubles) {
  Gltf gltf;
  gltf.json["nodes"][0].update({{"scale", {-2e-3, 1e-3, 1e-3}}, {"translation", {50000.0001, 0, 0}}});
  for (
      const std::string& content :
      {gltf.glb(),
       fbx_text({}, R"(P: "Lcl Scaling","","","",-2,1,1 P: "Lcl Translation","","","",50000000.1,0,0)"),
       collada(
           {},
           R"(<node><translate>50000000.1 0 0</translate><scale>-2 1 1</scale><instance_geometry url="#cube"/></node>)"),
       package_3mf(
           model_3mf({}, "", R"(<item objectid="1" transform="-2 0 0 0 1 0 0 0 1 50000000.1 0 0"/>)"))}) {
    const PolygonMesh mesh = load(content);
    expect_bounds(mesh, {49999998.1, 0, 0}, {50000000.1, 1, 1}, 1e-7);
    EXPECT_NEAR(volume(mesh) * std::pow(mesh.unit, 3), 2, 1e-6);
  }
}

TEST_F(Scenes, BrokenFilesAreStatus3WithTheirCause) {
  const auto gltf = [](const char* pointer, const nlohmann::json& value) {
    Gltf file;
    file.json[nlohmann::json::json_pointer(pointer)] = value;
    return file.glb();
  };
  std::string doubling;
  for (int i = 2; i < 100; ++i) {
    doubling += fmt::format(
        R"(<object id="{0}"><components><component objectid="{1}"/><component objectid="{1}"/></components></object>)",
        i, i - 1);
  }
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "m: the file is empty"},
      {"v 0 0 0", "m: this is not glTF, GLB, FBX, COLLADA or 3MF"},
      {"{\n\"asset\": nul}", "m:2: the JSON is malformed"},
      {R"({"name": 1})", "m: this JSON is not glTF"},
      {"<svg/>", "m:1: <svg> is not <COLLADA>"},
      {zipped({{"a.txt", "a"}}), "neither 3MF nor zipped COLLADA"},
      {Gltf().text("/dev/null"), "buffers[0] is in the file '/dev/null', which is missing"},
      {gltf("/accessors/0/count", 7), "has the index 7, but only 7 vertices"},
      {gltf("/accessors/0/count", 4'000'000'000), "4000000000 vertices are beyond the limit"},
      {gltf("/accessors/0/count", 50'000'000),
       "accessors[0] needs 600000000 bytes, but its buffer view has 96"},
      {gltf("/nodes/0/children", {0}), "the node 'box' contains itself"},
      {gltf("/nodes/0/mesh", 3), "nodes[0].mesh refers to 'meshes[3]', which is not there"},
      {gltf("/nodes/0/scale", {1e200, 1, 1}), "not finite or beyond 1e+50"},
      {gltf("/extensionsRequired", {"EXT_meshopt_compression"}),
       "'EXT_meshopt_compression', which is not supported"},
      {gltf("/meshes/0/primitives/0/mode", 0), "8 vertices but no faces"},
      {gltf("/meshes/0/primitives/0/mode", 1), "no faces, only lines"},
      {gltf("/scenes/0/nodes", nlohmann::json::array()), "its scene has no faces"},
      {edited(fbx_text({}), "7400", "6100"), "FBX 6.1 is too old"},
      {edited(fbx_text({}), "0,2,3,-2", "0,9,3,-2"), "m:7: 'PolygonVertexIndex' has the index 9"},
      {edited(fbx_text({}), "7,-6", "7,5"), "ends within a polygon"},
      {edited(fbx_text({}), "a: 0,", "a: nan,"), "m:6: 'Vertices' has 'nan'"},
      {edited(fbx_text({}), ",0.1", ",0"), "its unit of 0 mm"},
      {fbx_text({}, "", "", R"(C: "OO",20,20)"), "'box' contains itself"},
      {edited(fbx_binary({}, 7400), {"d\x18\0\0\0", 5}, "d\xFF\xFF\xFF\x7F"), "claims 2147483647 numbers"},
      {edited(collada({}), "<p>0", "<p>-1"), "m:8: <p> has the index -1"},
      {edited(collada({}), "<p>0", "<p>x"), "m:8: <p> has 'x'"},
      {edited(collada({}), R"(count="8")", R"(count="2000000000")"),
       "m:5: <accessor> needs 6000000000 numbers"},
      {collada({}, R"(<node id="a"><instance_node url="#a"/><instance_geometry url="#cube"/></node>)"),
       "the node 'a' contains itself"},
      {collada({}, R"(<node><instance_geometry url="b.dae#c"/></node>)"), "in another file"},
      {package_3mf(edited(model_3mf({}), R"(v1="0")", R"(v1="8")")),
       "m(3D/my%20box.model):2: <triangle> has v1=8"},
      {package_3mf(model_3mf({}, doubling, R"(<item objectid="99"/>)")), "faces, beyond the limit"},
      {package_3mf(std::string(70 << 20, ' ')), "out of all proportion"},
  };
  write_graph(graph);
  for (const auto& [content, words] : cases) {
    write("m", content);
    EXPECT_THAT(shell(memory_cap + (sanitized ? "" : "ulimit -t 2; ") + R"("$SEAMLINE" run graph.xml m)"),
                ends_with_status(3, {words}));
  }
}

// In this process, where a crash cannot pass for a refusal.
TEST_F(Scenes, EveryTruncationIsRefused) {
  write("cube.bin", Gltf().buffer);
  for (const auto& [content, unit] : cubes()) {
    write("cut", content);
    for (std::size_t size = content.size(); size-- > 0;) {
      std::filesystem::resize_file(path("cut"), size);
      EXPECT_THROW(read_scene(path("cut")), Refused) << size << " of " << content.substr(0, 20);
    }
  }
}

TEST_F(Scenes, ChangedBytesGiveAMeshOrARefusal) {
  write("cube.bin", Gltf().buffer);
  std::mt19937 random(1);
  for (const auto& [content, unit] : cubes()) {
    for (int trial = 0; trial < 15; ++trial) {
      std::string changed = content;
      changed[random() % changed.size()] = "09-\xFF "[random() % 5];
      EXPECT_THAT(refusal(changed), testing::AnyOf("not refused", testing::StartsWith("model")));
    }
  }
}

/// Text files in which indices, counts and ids lead to coordinates, colours, normals and materials.
class PaintedScenes : public Scenes {
 protected:
  std::vector<std::string> files() const {
    Gltf gltf;
    gltf.json.update(nlohmann::json::parse(R"({"textures": [{"source": 0}], "images": [{"bufferView": 0}],
      "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0, "texCoord": 0}}}]})"));
    gltf.json["images"][0]["bufferView"] = gltf.add_view(png);
    gltf.primitive().update({{"material", 0}, {"mode", 4}});
    for (const char* name : {"COLOR_0", "NORMAL"}) gltf.primitive()["attributes"][name] = 0;
    gltf.primitive()["attributes"]["TEXCOORD_0"] = gltf.add_floats(std::vector(16, 0.5F), 2);
    write("cube.bin", gltf.buffer);

    const std::string fbx =
        fbx_text({}, "",
                 R"(Material: 30, "Material::m", "" { Properties70: { P: "Opacity","","","",1 } }
      Texture: 40, "Texture::t", "" { ModelUVScaling: 1,1 } Video: 50, "Video::v", "Clip" { Content: , ")" +
                     png_base64 + R"(" })",
                 R"(C: "OO",30,20 C: "OP",40,30,"DiffuseColor" C: "OO",50,40)");
    const std::string layers =
        R"(LayerElementMaterial: 0 { MappingInformationType: "ByPolygon" Materials: *6 { a: 0,0,0,0,0,0 } }
      LayerElementUV: 0 { MappingInformationType: "ByVertice" UV: *4 { a: 0,0,1,1 } UVIndex: *8 { a: 0,1,0,1,0,1,0,1 } }
      LayerElementColor: 0 { MappingInformationType: "AllSame" Colors: *4 { a: 1,0,0,1 } ColorIndex: *1 { a: 0 } }
      LayerElementNormal: 0 { MappingInformationType: "ByPolygon" Normals: *3 { a: 0,0,1 } NormalsIndex: *6 { a: 0,0,0,0,0,0 } }
      Vertices:)";

    const std::string dae = collada(
        {}, R"(<node><instance_geometry url="#cube"/></node>)",
        R"(<library_images><image id="i"><data>89504E470D0A</data></image></library_images><library_effects><effect id="e">
      <profile_COMMON><diffuse><texture texture="i"><repeatU>1</repeatU></texture></diffuse><transparency><float>1</float></transparency>
      </profile_COMMON></effect></library_effects><material id="skin"><instance_effect url="#e"/></material>)");
    std::string inputs;
    for (const char* semantic : {"TEXCOORD", "COLOR", "NORMAL"})
      inputs += fmt::format(R"(<input semantic="{}" source="#xyz" offset="0"/>)", semantic);
    return {gltf.text("cube.bin"), edited(fbx, "Vertices:", layers),
            edited(dae, "<vcount>", inputs + "<vcount>")};
  }

  /// Reads it in this process, where a crash cannot pass for a refusal. Returns whether it was refused.
  bool expect_mesh_or_refusal(const std::string& content) const {
    write("m", content);
    try {
      EXPECT_TRUE(is_sound(read_scene(path("m"), true))) << content;
    } catch (const Refused& refusal) {
      EXPECT_THAT(refusal.what(), testing::StartsWith(path("m:"))) << content;
      return true;
    }
    return false;
  }
};

TEST_F(PaintedScenes, AllThatTheCornersHaveIsRead) {
  for (const std::string& content : files()) {
    write("m", content);
    const PolygonMesh mesh = read_scene(path("m"), true);
    EXPECT_THAT(mesh.warnings, IsEmpty());
    EXPECT_EQ(mesh.images.size(), 1);
    for (const std::size_t rows : {mesh.uv.size(), mesh.colours.size(), mesh.normal_rows.size()})
      EXPECT_EQ(rows, mesh.corners.size());
    const Vec3 normal = content.starts_with(';') ? Vec3{0, 0, 1} : mesh.positions.at(mesh.corners.at(1));
    EXPECT_EQ(mesh.normals.at(mesh.normal_rows.at(1)), normal);
    EXPECT_EQ(mesh.normals.size(), 8);
  }
}

TEST_F(PaintedScenes, AnyNumberMayBeWrong) {
  for (const std::string& content : files()) {
    int refusals = 0;
    for (std::size_t at = 0, end = 0; (at = content.find_first_of("0123456789", end)) != std::string::npos;) {
      end = content.find_first_not_of("0123456789.", at);
      for (const char* number : {"-2", "0", "0.5", "9", "19999999", "4294967294", "1e300"})
        refusals += expect_mesh_or_refusal(std::string(content).replace(at, end - at, number)) ? 1 : 0;
    }
    EXPECT_GT(refusals, 100);
  }
}

TEST_F(PaintedScenes, AnyStretchMayBeLostOrRepeated) {
  std::mt19937 random(1);
  for (const std::string& content : files()) {
    for (int trial = 0; trial < 500; ++trial) {
      const std::size_t at = random() % content.size();
      const std::string stretch = content.substr(at, 1 + random() % 40);
      expect_mesh_or_refusal(
          std::string(content).replace(at, stretch.size(), trial % 2 == 0 ? "" : stretch + stretch));
    }
  }
}

class Workers : public Scenes {
 protected:
  void run(
      const std::string& script, const std::function<void()>& waiting = [] {}) const {
    write("worker", "#!/bin/sh\nulimit -c 0\n" + script);
    std::filesystem::permissions(path("worker"), std::filesystem::perms::owner_all);
    read_in_process(path("worker"), path("pid"), waiting);
  }
};

TEST_F(Workers, ACrashOrNonsenseIsARefusal) {
  for (const char* script :
       {"kill -SEGV $$", "kill -PROF $$", "echo Mesh", "echo Mesh without an end", "echo ?"})
    EXPECT_THROW(run(script), Refused) << script;
}

TEST_F(Workers, OneThatCannotRunIsNotTheFilesFault) {
  const auto fails = [](const char* words) {
    return testing::ThrowsMessage<std::runtime_error>(HasSubstr(words));
  };
  EXPECT_THAT([&] { run("exit 127"); }, fails("ended with status 127"));
  EXPECT_THAT([&] { read_in_process(path("absent"), "m", [] {}); }, fails("cannot start"));
}

TEST_F(Workers, CancellingEndsTheProcess) {
  const auto cancel = [&] {
    if (exists(path("pid"))) throw Cancelled();
  };
  const auto start = std::chrono::steady_clock::now();
  EXPECT_THROW(run(R"(echo $$ > "$1~"; mv "$1~" "$1"; exec sleep 60)", cancel), Cancelled);
  EXPECT_LT(std::chrono::steady_clock::now() - start, std::chrono::seconds(30));
  EXPECT_FALSE(std::filesystem::exists("/proc/" + std::to_string(std::stoi(read("pid")))));
}

}  // namespace
}  // namespace seamline
