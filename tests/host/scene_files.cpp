#include "host/scene_files.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <zlib.h>

#include "io/scene/node/process.h"

namespace seamline {
namespace {

using Words = std::vector<std::uint32_t>;
using Halves = std::vector<std::uint16_t>;

const std::vector<std::int32_t> quads{0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4, 2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5};

Halves triangles() {
  Halves all;
  for (std::size_t q = 0; q < quads.size(); q += 4) {
    for (const std::size_t k : {0, 1, 2, 0, 2, 3}) all.push_back(quads[q + k]);
  }
  return all;
}

std::vector<std::int32_t> fbx_polygons() {
  std::vector<std::int32_t> all = quads;
  for (std::size_t i = 3; i < all.size(); i += 4) all[i] = -1 - all[i];
  return all;
}

std::string word(std::size_t number) { return bytes_of(Words{static_cast<std::uint32_t>(number)}); }

std::string compressed(const std::string& bytes) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, 0);
  compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(bytes.data()),
           bytes.size());
  return packed.substr(0, size);
}

struct Record {
  std::string name;
  std::vector<std::string> values;
  std::vector<Record> children;

  void append_to(std::string& file, std::size_t width) const {
    const std::size_t start = file.size();
    const std::string all = fmt::format("{}", fmt::join(values, ""));
    for (const std::size_t number : {std::size_t{0}, values.size(), all.size()})
      file += word(number).append(width - 4, 0);
    file += static_cast<char>(name.size()) + name + all;
    for (const Record& child : children) child.append_to(file, width);
    if (!children.empty()) file.append(3 * width + 1, 0);
    file.replace(start, 4, word(file.size()));
  }
};

}  // namespace

PolygonMesh Scenes::load(const std::string& content, const std::string& name) const {
  write(name, content);
  return read_in_process(worker, path(name), [] {});
}

std::string Scenes::refusal(const std::string& content) const {
  try {
    load(content);
  } catch (const Refused& error) {
    return edited(error.what(), path("model"), "model");
  }
  return "not refused";
}

double volume(const PolygonMesh& mesh) {
  const auto at = [&](Index corner) { return mesh.positions[mesh.corners[corner]] - mesh.positions[0]; };
  double sum = 0;
  for (std::size_t p = 0; p < mesh.ends.size(); ++p) {
    for (Index c = mesh.begin(p) + 2; c < mesh.ends[p]; ++c)
      sum += dot(at(mesh.begin(p)), cross(at(c - 1), at(c)));
  }
  return sum / 6;
}

void expect_bounds(const PolygonMesh& mesh, const Vec3& low, const Vec3& high, double tolerance) {
  Box<3> box;
  for (const Index v : mesh.corners) box.add(mesh.unit * mesh.positions[v]);
  EXPECT_THAT(box.low, testing::Pointwise(testing::DoubleNear(tolerance), low));
  EXPECT_THAT(box.high, testing::Pointwise(testing::DoubleNear(tolerance), high));
}

std::string edited(std::string text, const std::string& from, const std::string& to) {
  const std::size_t at = text.find(from);
  if (at == std::string::npos) throw std::runtime_error("there is no " + from + " in " + text);
  return text.replace(at, from.size(), to);
}

std::string zipped(const std::vector<std::pair<std::string, std::string>>& entries) {
  std::string files;
  std::string list;
  for (const auto& [name, content] : entries) {
    const std::string wrapped = compressed(content);
    const std::string packed = wrapped.substr(2, wrapped.size() - 6);
    const std::string header =
        bytes_of(Halves{20, 0, 8, 0, 33}) +
        word(crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size())) +
        word(packed.size()) + word(content.size()) + word(name.size());
    // The list has its sizes in ZIP64's extra field, as some programs write even for small files.
    const std::string sizes = word(0x100001) + word(content.size()) + word(0) + word(packed.size()) + word(0);
    list += "PK\1\2" + bytes_of(Halves{45}) + header.substr(0, 14) + std::string(8, '\xFF') +
            word(name.size() + (sizes.size() << 16)) + std::string(10, 0) + word(files.size()) + name + sizes;
    files += "PK\3\4" + header + name + packed;
  }
  return files + list + "PK\5\6" + word(0) + word(0x10001 * entries.size()) + word(list.size()) +
         word(files.size()) + std::string(2, 0);
}

std::vector<double> Cube::coordinates() const {
  std::vector<double> all;
  for (int v = 0; v < 8; ++v) {
    for (int k = 0; k < 3; ++k) all.push_back(low + side * (v >> k & 1));
  }
  return all;
}

Gltf::Gltf()
    : json(nlohmann::json::parse(R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
        "nodes": [{"name": "box", "mesh": 0}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}]})")) {
  const std::vector<double> coordinates = Cube().coordinates();
  add_floats({coordinates.begin(), coordinates.end()}, 3);
  add_accessor(bytes_of(triangles()), 5123, "SCALAR", 36);
}

std::size_t Gltf::add_view(const std::string& bytes) {
  json["bufferViews"].push_back({{"buffer", 0}, {"byteOffset", buffer.size()}, {"byteLength", bytes.size()}});
  buffer.append(bytes).append((4 - bytes.size() % 4) % 4, 0);
  json["buffers"][0]["byteLength"] = buffer.size();
  return json["bufferViews"].size() - 1;
}

std::size_t Gltf::add_accessor(const std::string& bytes, int component, const std::string& type,
                               std::size_t count) {
  const std::size_t view = add_view(bytes);
  json["accessors"].push_back(
      {{"bufferView", view}, {"componentType", component}, {"type", type}, {"count", count}});
  return json["accessors"].size() - 1;
}

std::size_t Gltf::add_floats(const std::vector<float>& numbers, std::size_t columns) {
  return add_accessor(bytes_of(numbers), 5126, columns == 16 ? "MAT4" : fmt::format("VEC{}", columns),
                      numbers.size() / columns);
}

std::string Gltf::glb() const {
  std::string head = json.dump();
  head.append((4 - head.size() % 4) % 4, ' ');
  return "glTF" + word(2) + word(28 + head.size() + buffer.size()) + word(head.size()) + "JSON" + head +
         word(buffer.size()) + "BIN" + '\0' + buffer;
}

std::string Gltf::text(const std::string& uri) const {
  nlohmann::json all = json;
  all["buffers"][0]["uri"] = uri;
  return all.dump(1);
}

std::string fbx_text(Cube cube, const std::string& properties, const std::string& objects,
                     const std::string& connections) {
  return fmt::format(R"(; FBX 7.4.0 project file
FBXHeaderExtension: {{ FBXVersion: 7400 }}
GlobalSettings: {{ Properties70: {{ P: "UnitScaleFactor", "double", "Number", "",0.1 }} }}
Objects: {{
 Geometry: 10, "Geometry::cube", "Mesh" {{
  Vertices: *24 {{ a: {} }}
  PolygonVertexIndex: *24 {{ a: {} }}
 }}
 Model: 20, "Model::box", "Mesh" {{ Properties70: {{ {} }} }}
 {}
}}
Connections: {{
 C: "OO",10,20
 C: "OO",20,0
 {}
}})",
                     fmt::join(cube.coordinates(), ","), fmt::join(fbx_polygons(), ","), properties, objects,
                     connections);
}

std::string fbx_binary(Cube cube, std::uint32_t version) {
  const auto text = [](const std::string& words) { return "S" + word(words.size()) + words; };
  const auto id = [](std::size_t number) { return "L" + word(number) + word(0); };
  const auto array = [](const char* type, const std::string& bytes) {
    return type + word(24) + word(1) + word(compressed(bytes).size()) + compressed(bytes);
  };
  const Record unit{
      "P", {text("UnitScaleFactor"), text("double"), text(""), text(""), "D" + bytes_of(std::vector{2.54})}};
  const Record geometry{"Geometry",
                        {id(10), text({"cube\0\1Geometry", 14}), text("Mesh")},
                        {{"Vertices", {array("d", bytes_of(cube.coordinates()))}},
                         {"PolygonVertexIndex", {array("i", bytes_of(fbx_polygons()))}}}};
  const std::vector<Record> sections{
      {"FBXHeaderExtension", {}, {{"FBXVersion", {"I" + word(version)}}}},
      {"GlobalSettings", {}, {{"Properties70", {}, {unit}}}},
      {"Objects", {}, {geometry, {"Model", {id(20), text({"box\0\1Model", 10}), text("Mesh")}}}},
      {"Connections", {}, {{"C", {text("OO"), id(10), id(20)}}, {"C", {text("OO"), id(20), id(0)}}}}};
  const std::size_t width = version >= 7500 ? 8 : 4;
  std::string file = std::string("Kaydara FBX Binary  \0\x1A\0", 23) + word(version);
  for (const Record& section : sections) section.append_to(file, width);
  return file.append(3 * width + 1, 0);
}

std::string collada(Cube cube, const std::string& nodes, const std::string& libraries) {
  return fmt::format(R"(<?xml version="1.0"?>
<COLLADA version="1.4.1"><asset><unit meter="0.001"/><up_axis>Z_UP</up_axis></asset>
<library_geometries><geometry id="cube"><mesh>
<source id="xyz"><float_array id="numbers" count="24">{}</float_array><technique_common>
<accessor source="#numbers" count="8" stride="3"><param name="X"/><param name="Y"/><param name="Z"/></accessor>
</technique_common></source><vertices id="corners"><input semantic="POSITION" source="#xyz"/></vertices>
<polylist count="6" material="skin"><input semantic="VERTEX" source="#corners" offset="0"/>
<vcount>4 4 4 4 4 4</vcount><p>{}</p></polylist>
</mesh></geometry></library_geometries>{}
<library_visual_scenes><visual_scene id="all">{}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#all"/></scene></COLLADA>)",
                     fmt::join(cube.coordinates(), " "), fmt::join(quads, " "), libraries, nodes);
}

std::string model_3mf(Cube cube, const std::string& resources, const std::string& items) {
  std::string mesh = "<vertices>";
  const std::vector<double> x = cube.coordinates();
  for (std::size_t i = 0; i < x.size(); i += 3)
    mesh += fmt::format(R"(<vertex x="{}" y="{}" z="{}"/>)", x[i], x[i + 1], x[i + 2]);
  mesh += "</vertices>\n<triangles>";
  const Halves v = triangles();
  for (std::size_t i = 0; i < v.size(); i += 3)
    mesh += fmt::format(R"(<triangle v1="{}" v2="{}" v3="{}"/>)", v[i], v[i + 1], v[i + 2]);
  return fmt::format(
      R"(<model unit="millimeter"><resources><object id="1" name="box"><mesh>{}</triangles></mesh></object>)"
      "{}</resources><build>{}</build></model>",
      mesh, resources, items);
}

std::string package_3mf(const std::string& model, std::vector<std::pair<std::string, std::string>> more) {
  more.emplace_back(
      "_rels/.rels",
      R"(<Relationships><Relationship Target="/3D/my%20box.model" )"
      R"(Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>)");
  more.emplace_back("3D/my box.model", model);
  return zipped(more);
}

}  // namespace seamline
