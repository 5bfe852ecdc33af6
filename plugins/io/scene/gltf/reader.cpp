// The nodes of glTF 1 and 2.
#include <set>
#include <utility>

#include <seamline/geometry/base/text.hpp>
#include "io/scene/formats.h"
#include "io/scene/gltf/meshes.h"

namespace seamline {
namespace {

void check_extensions(const Json& root) {
  for (const Json& extension : root["extensionsRequired"].items()) {
    bool harmless = false;
    for (const char* start :
         {"KHR_draco_mesh_compression", "KHR_mesh_quantization", "EXT_mesh_gpu_instancing", "KHR_binary_glTF",
          "KHR_materials_", "KHR_texture_", "EXT_texture_", "MSFT_texture_", "KHR_technique", "KHR_lights_",
          "EXT_lights_", "KHR_animation_"})
      harmless |= extension.text().starts_with(start);
    if (!harmless)
      extension.refuse(
          fmt::format("is {}, which is not supported; export without it", in_quotes(extension.text())));
  }
}

Transform composed(const Vec3& shift, std::span<const double> quaternion, const Vec3& scale) {
  return translation(shift) * quaternion_rotation(vec3(quaternion), quaternion[3]) * scaling(scale);
}

Transform node_transform(const Json& node) {
  if (node["matrix"]) {
    const std::vector<double> m = node["matrix"].numbers(std::vector<double>(16));
    if (!is_affine({m[3], m[7], m[11], m[15]})) node["matrix"].refuse("is not affine; it may be transposed");
    return from_columns(m);
  }
  return composed(vec3(node["translation"].numbers({0, 0, 0})), node["rotation"].numbers({0, 0, 0, 1}),
                  vec3(node["scale"].numbers({1, 1, 1})));
}

class GltfReader {
 public:
  GltfReader(std::string_view content, Scene& scene) : file_(content, scene.path), scene_(scene) {}

  void read() {
    const Json& root = file_.root();
    check_extensions(root);
    scene_.whole.unit = 1000;
    scene_.whole.up = {0, 1, 0};
    for (const Json& node : roots()) {
      const Index child = index_of(node);
      scene_.nodes[0].children.push_back(child);
    }
    if (!root["nodes"] && !root["scenes"]) {
      for (const Json& mesh : root["meshes"].items())
        scene_.add_node({std::string(mesh["name"].text()), {}, {}, {shape_of(mesh, Json())}}, 0);
    }
    while (!waiting_.empty()) {
      const std::vector<Json> nodes = std::exchange(waiting_, {});
      for (const Json& node : nodes) fill(node);
    }
    warn_of_unused_meshes();
    for (const char* kind : {"animations", "cameras"}) {
      if (root[kind]) scene_.whole.leave_out(kind);
    }
    if (root["asset"]["copyright"]) scene_.whole.leave_out("asset.copyright");
    for (const char* kind : {"scenes", "nodes", "meshes", "materials"}) {
      if (std::ranges::any_of(root[kind].items(),
                              [](const Json& item) { return item.is_object() && item["extras"]; }))
        scene_.whole.leave_out("extras");
    }
    read_gltf_meshes(file_, meshes_, scene_);
  }

 private:
  /// Those of the chosen scene or the first. Without scenes, the nodes that have no parent.
  std::vector<Json> roots() const {
    const Json& root = file_.root();
    const std::vector<Json> scenes = root["scenes"].items();
    std::vector<Json> nodes;
    if (root["scene"] || !scenes.empty()) {
      const Json chosen = root["scene"] ? file_.get("scenes", root["scene"]) : scenes[0];
      for (const Json& id : chosen["nodes"].items()) nodes.push_back(file_.get("nodes", id));
      return nodes;
    }
    nodes = root["nodes"].items();
    std::set<std::string> children;
    for (const Json& node : nodes) {
      for (const Json& id : node["children"].items()) children.insert(file_.get("nodes", id).where());
    }
    // If every node has a parent, they form a ring, which will be refused.
    if (children.size() < nodes.size())
      std::erase_if(nodes, [&](const Json& node) { return children.contains(node.where()); });
    return nodes;
  }

  Index index_of(const Json& node) {
    const auto [known, fresh] = nodes_.try_emplace(node.where());
    if (!fresh) return known->second;
    waiting_.push_back(node);
    return known->second = scene_.add_node({});
  }

  void fill(const Json& node) {
    const Index index = index_of(node);
    SceneNode own{std::string(node["name"].text()), node_transform(node)};
    std::vector<Json> meshes = node["meshes"].items();
    if (node["mesh"]) meshes.push_back(node["mesh"]);
    for (const Json& id : meshes) {
      const Json mesh = file_.get("meshes", id);
      own.shapes.push_back(shape_of(mesh, node));
      if (own.name.empty()) own.name = mesh["name"].text();
    }
    if (const Json attributes = node["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]) {
      for (const Transform& copy : instances(attributes))
        own.children.push_back(scene_.add_node({"", copy, {}, own.shapes}));
      own.shapes.clear();
    }
    for (const Json& id : node["children"].items()) own.children.push_back(index_of(file_.get("nodes", id)));
    if (!node["children"].items().empty()) scene_.whole.leave_out("hierarchy of nodes");
    scene_.nodes[index] = std::move(own);
  }

  std::vector<Transform> instances(const Json& attributes) {
    std::size_t count = 0;
    for (const Json& id : attributes.items()) count = file_.get("accessors", id)["count"].whole();
    if (count + scene_.nodes.size() > max_faces)
      attributes.refuse(fmt::format("has instances beyond the limit of {}", max_faces));
    const auto rows = [&](const char* name, std::size_t columns) {
      if (!attributes[name]) return std::vector<double>();
      std::vector<double> numbers = file_.read(file_.get("accessors", attributes[name]), columns);
      if (numbers.size() != count * columns) attributes[name].refuse("does not have a row for each instance");
      return numbers;
    };
    const std::vector<double> shifts = rows("TRANSLATION", 3);
    const std::vector<double> turns = rows("ROTATION", 4);
    const std::vector<double> scales = rows("SCALE", 3);
    if (shifts.empty() && turns.empty() && scales.empty()) return {Transform()};
    constexpr std::array<double, 4> no_turn{0, 0, 0, 1};
    std::vector<Transform> all;
    for (std::size_t i = 0; i < count; ++i) {
      all.push_back(composed(shifts.empty() ? Vec3{} : vec3(shifts, 3 * i),
                             turns.empty() ? no_turn : std::span(turns).subspan(4 * i),
                             scales.empty() ? Vec3{1, 1, 1} : vec3(scales, 3 * i)));
    }
    return all;
  }

  Index shape_of(const Json& mesh, const Json& node) {
    const Json skin = node["skin"] ? file_.get("skins", node["skin"]) : Json();
    const Json weights = node["weights"] ? node["weights"] : mesh["weights"];
    const auto [known, fresh] = shapes_.try_emplace(mesh.where() + skin.where() + weights.where());
    if (!fresh) return known->second;
    meshes_.push_back({mesh, weights});
    return known->second = scene_.add_shape({.joints = skin ? joints_of(skin) : std::vector<SkinJoint>(),
                                             .name = std::string(mesh["name"].text())});
  }

  std::vector<SkinJoint> joints_of(const Json& skin) {
    std::vector<SkinJoint> joints;
    if (file_.is_version_1()) {
      scene_.warn(skin.place() +
                  " is ignored, as are all skins of glTF 1, so the pose and the size may differ");
      return joints;
    }
    for (const Json& id : skin["joints"].items()) joints.push_back({index_of(file_.get("nodes", id)), {}});
    if (const Json id = skin["inverseBindMatrices"]) {
      const std::vector<double> numbers = file_.read(file_.get("accessors", id), 16);
      if (numbers.size() < 16 * joints.size()) id.refuse("does not have a matrix for each joint");
      for (std::size_t i = 0; i < joints.size(); ++i)
        joints[i].bind = from_columns(std::span(numbers).subspan(16 * i));
    }
    return joints;
  }

  void warn_of_unused_meshes() {
    std::set<std::string> used;
    for (const GltfMesh& entry : meshes_) used.insert(entry.mesh.where());
    const std::size_t unused = file_.root()["meshes"].items().size() - used.size();
    if (unused > 0) scene_.warn_of_unplaced(file_.path(), counted(unused, "mesh", "meshes"), used.empty());
  }

  GltfFile file_;
  Scene& scene_;
  std::vector<Json> waiting_;
  std::vector<GltfMesh> meshes_;
  std::map<std::string, Index> nodes_;
  std::map<std::string, Index> shapes_;
};

}  // namespace

void read_gltf(std::string_view content, Scene& scene) { GltfReader(content, scene).read(); }

}  // namespace seamline
