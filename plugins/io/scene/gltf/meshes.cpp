#include "io/scene/gltf/meshes.h"

#include <seamline/geometry/base/text.hpp>
#include "io/gltf/glb_file.h"
#include "io/scene/gltf/draco.h"
#include "io/scene/gltf/materials.h"

namespace seamline {
namespace {

enum class Mode { points, lines, line_loop, line_strip, triangles, triangle_strip, triangle_fan };

/// Rounding by more than this share of a mesh's size shows in the lengths of its edges.
constexpr double coarsest_floats = 1e-3;

Mode mode_of(const Json& number) {
  if (!number) return Mode::triangles;
  if (number.whole() > static_cast<std::uint64_t>(Mode::triangle_fan)) number.refuse("is no mode of glTF's");
  return static_cast<Mode>(number.whole());
}

/// Indices if there is one column, and else floats: Assimp takes the bytes of any attribute for those.
std::size_t add_accessor(GlbFile& glb, const std::vector<double>& numbers, std::size_t columns) {
  return columns == 1 ? glb.add_indices(std::vector<Index>(numbers.begin(), numbers.end()))
                      : glb.add_attribute(std::vector<float>(numbers.begin(), numbers.end()), columns);
}

/// A file in which each of the meshes has a node, named by its number.
std::string with_scene(GlbFile glb, std::size_t meshes) {
  std::vector<std::string> nodes;
  for (std::size_t i = 0; i < meshes; ++i)
    nodes.push_back(std::to_string(glb.add("nodes", fmt::format(R"("name":"{0}","mesh":{0})", i))));
  glb.add("scenes", fmt::format(R"("nodes":[{}])", join(nodes, ",")));
  std::string bytes;
  glb.finish([&](std::string_view some) { bytes += some; });
  return bytes;
}

/// The arrays of a primitive, compressed or not.
class Primitive {
 public:
  Primitive(GltfFile& file, Json json) : file_(file), json_(std::move(json)) {
    if (const Json extension = compression())
      draco_.emplace(file.view(extension["bufferView"]), json_.place());
    const Json positions = accessor("POSITION");
    if (!draco_ && !positions["bufferView"] && !positions["sparse"])
      positions.refuse("has no data for the positions");
    vertices_ = draco_ ? draco_->vertices() : positions["count"].whole();
  }

  const Json& json() const { return json_; }
  bool compressed() const { return draco_.has_value(); }
  std::size_t vertices() const { return vertices_; }
  bool has(const std::string& name) const { return static_cast<bool>(json_["attributes"][name]); }
  Json accessor(const std::string& name) const { return file_.get("accessors", json_["attributes"][name]); }

  std::vector<double> attribute(const std::string& name, std::size_t columns) const {
    const Json id = compression()["attributes"][name];
    if (!draco_ || !id) return rows(accessor(name), columns);
    std::vector<double> numbers = draco_->attribute(id.whole(), columns);
    normalize(numbers, accessor(name));
    return numbers;
  }

  /// One for each vertex.
  std::vector<double> rows(const Json& source, std::size_t columns) const {
    if (const std::size_t count = source["count"].whole(); count != vertices_)
      source.refuse(
          fmt::format("has {} for the {} vertices of its primitive", counted(count, "row"), vertices_));
    return file_.read(source, columns);
  }

  /// Null if the vertices are taken in their order.
  std::optional<std::vector<double>> indices() const {
    if (!draco_ && !json_["indices"]) return {};
    std::vector<double> all =
        draco_ ? draco_->indices() : file_.read(file_.get("accessors", json_["indices"]), 1);
    for (const double v : all) {
      if (!(v >= 0 && v < static_cast<double>(vertices_)) || v != std::floor(v))
        json_.refuse(
            fmt::format("has the index {}, but only {}", v, counted(vertices_, "vertex", "vertices")));
    }
    return all;
  }

  /// The same for primitives that have the same accessors for all that moves a vertex.
  std::string vertex_key() const {
    if (draco_) return json_.where();
    std::vector<Json> ids;
    for (const char* name : {"POSITION", "JOINTS_0", "WEIGHTS_0"}) ids.push_back(json_["attributes"][name]);
    for (const Json& target : json_["targets"].items()) ids.push_back(target["POSITION"]);
    std::string key;
    for (const Json& id : ids) key += id ? file_.get("accessors", id).where() : "-";
    return key;
  }

 private:
  Json compression() const { return json_["extensions"]["KHR_draco_mesh_compression"]; }

  GltfFile& file_;
  Json json_;
  std::optional<DracoMesh> draco_;
  std::size_t vertices_ = 0;
};

struct GltfPart {
  Index shape;
  Index first;  ///< Of its vertices in the shape.
  std::size_t faces;
  Look look;
  std::string place;
};

class MeshReader {
 public:
  MeshReader(GltfFile& file, const std::vector<GltfMesh>& meshes, Scene& scene)
      : file_(file), meshes_(meshes), scene_(scene), materials_(file, scene) {}

  void run() {
    check_sizes();
    for (Index shape = 0; shape < meshes_.size(); ++shape) {
      for (const Json& primitive : meshes_[shape].mesh["primitives"].items()) {
        if (primitive["attributes"]["POSITION"]) {
          hand_over(shape, Primitive(file_, primitive));
        } else {
          scene_.warn(primitive.place() + " has no positions and is left out");
        }
      }
    }
    if (parts_.empty()) return;
    const std::string glb = with_scene(std::move(glb_), parts_.size());
    AssimpScene assimp(glb, "glb", glb.size() + sizeof(Vec3) * vertices_, scene_, file_.path());
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const GltfPart& part = parts_[i];
      for (const aiMesh* mesh : assimp.meshes(i, part.faces, part.place))
        assimp.add_faces(*mesh, part.first, part.look, scene_.shapes[part.shape].mesh);
    }
  }

 private:
  /// Any number of primitives can use one accessor, so a small file can be beyond the limits.
  void check_sizes() const {
    const auto rows = [&](const Json& id) { return id ? file_.get("accessors", id)["count"].whole() : 0; };
    std::uint64_t vertices = 0;
    std::uint64_t corners = 0;
    for (const GltfMesh& entry : meshes_) {
      const Json primitives = entry.mesh["primitives"];
      if (primitives.is_object()) primitives.refuse("must be a list");
      for (const Json& primitive : primitives.items()) {
        const std::uint64_t own = rows(primitive["attributes"]["POSITION"]);
        check_counts(vertices += own, (corners += rows(primitive["indices"])) / 3, primitive.place());
      }
    }
  }

  void hand_over(Index shape, const Primitive& primitive) {
    const Json& json = primitive.json();
    const Mode mode = primitive.compressed() ? Mode::triangles : mode_of(json["mode"]);
    GltfPart part{shape, add_vertices(shape, primitive), 0, materials_.look(json["material"]), json.place()};
    if (mode == Mode::points) return scene_.warn(part.place + " has only points");
    const auto indices = primitive.indices();
    part.faces = count_faces(mode, indices ? indices->size() : primitive.vertices(), part.place);
    if (part.faces == 0) return;
    check_counts(vertices_, faces_ += part.faces, part.place);

    std::string attributes = attribute(primitive, "POSITION", "POSITION", 3);
    if (const std::string uv = fmt::format("TEXCOORD_{}", part.look.uv_set); primitive.has(uv)) {
      attributes += "," + attribute(primitive, uv, "TEXCOORD_0", 2);
    } else if (part.look.material != none && scene_.whole.materials[part.look.material].image != none) {
      scene_.warn(fmt::format("{} has an image but no {} for it", part.place, uv));
    }
    if (const std::string colour = file_.is_version_1() && primitive.has("COLOR") ? "COLOR" : "COLOR_0";
        primitive.has(colour)) {
      const bool alpha = columns_of(primitive.accessor(colour)) == 4;
      part.look.opaque |= !alpha;
      attributes += "," + attribute(primitive, colour, "COLOR_0", alpha ? 4 : 3);
    }
    if (scene_.verbatim && primitive.has("NORMAL"))
      attributes += "," + attribute(primitive, "NORMAL", "NORMAL", 3);
    if (json["targets"]) scene_.whole.leave_out("morph targets");
    if (primitive.has("TEXCOORD_1")) scene_.whole.leave_out("further texture coordinates");
    glb_.add("meshes",
             fmt::format(R"("primitives":[{{"mode":{},"attributes":{{{}}}{}}}])", static_cast<int>(mode),
                         attributes,
                         indices ? fmt::format(R"(,"indices":{})", add_accessor(glb_, *indices, 1)) : ""));
    parts_.push_back(std::move(part));
  }

  std::size_t count_faces(Mode mode, std::size_t corners, const std::string& place) {
    const std::size_t each = mode >= Mode::triangles ? 3 : 2;
    const bool apart = mode == Mode::lines || mode == Mode::triangles || corners < each;
    if (apart && corners % each > 0) {
      scene_.warn(fmt::format("{} ends with {} too few for another {}", place,
                              counted(each - corners % each, "corner"), each == 3 ? "triangle" : "line"));
    }
    if (apart) return corners / each;
    return mode == Mode::line_loop ? corners : corners - each + 1;
  }

  /// As a member of a JSON object.
  std::string attribute(const Primitive& primitive, const std::string& name, const char* alias,
                        std::size_t columns) {
    const std::string owner = primitive.compressed() ? primitive.json().where() : "";
    const auto [known, fresh] =
        handed_.try_emplace({owner + primitive.accessor(name).where(), primitive.vertices(), columns});
    if (fresh) known->second = add_accessor(glb_, primitive.attribute(name, columns), columns);
    return fmt::format(R"("{}":{})", alias, known->second);
  }

  /// Returns the first.
  Index add_vertices(Index index, const Primitive& primitive) {
    Shape& shape = scene_.shapes[index];
    const auto first = static_cast<Index>(shape.mesh.positions.size());
    const auto [known, fresh] = firsts_.try_emplace({index, primitive.vertex_key()}, first);
    const std::vector<double> numbers = fresh ? primitive.attribute("POSITION", 3) : std::vector<double>();
    check_counts(vertices_ += primitive.vertices(), faces_, primitive.json().place());
    if (!fresh) return known->second;
    Box<3> box;
    for (std::size_t v = 0; v < primitive.vertices(); ++v) {
      box.add(shape.mesh.positions.emplace_back(vec3(numbers, 3 * v)));
      if (!std::isfinite(norm(shape.mesh.positions.back())))
        primitive.json().refuse(fmt::format("has a position that is not finite at vertex {}", v));
    }
    if (const double size = norm(box.size());
        size > 0 && std::numeric_limits<float>::epsilon() * norm(box.high) > coarsest_floats * size)
      scene_.warn(primitive.json().place() +
                  " lies so far from its origin that glTF's single precision changes its shape");
    morph(primitive, meshes_[index].weights.items(), std::span(shape.mesh.positions).subspan(first));
    if (!shape.joints.empty()) add_influences(primitive, first, shape);
    return first;
  }

  void morph(const Primitive& primitive, const std::vector<Json>& weights, std::span<Vec3> positions) const {
    const std::vector<Json> targets = primitive.json()["targets"].items();
    for (std::size_t i = 0; i < std::min(targets.size(), weights.size()); ++i) {
      const double weight = weights[i].number();
      if (weight == 0 || !targets[i]["POSITION"]) continue;
      const std::vector<double> moves = primitive.rows(file_.get("accessors", targets[i]["POSITION"]), 3);
      for (std::size_t v = 0; v < positions.size(); ++v) positions[v] += weight * vec3(moves, 3 * v);
    }
  }

  static void add_influences(const Primitive& primitive, Index first, Shape& shape) {
    for (std::size_t set = 0; primitive.has(fmt::format("JOINTS_{}", set)); ++set) {
      const std::vector<double> joints = primitive.attribute(fmt::format("JOINTS_{}", set), 4);
      const std::vector<double> weights = primitive.attribute(fmt::format("WEIGHTS_{}", set), 4);
      for (Index i = 0; i < joints.size(); ++i) {
        if (weights[i] == 0) continue;
        if (!(joints[i] >= 0 && joints[i] < static_cast<double>(shape.joints.size())))
          primitive.json().refuse(
              fmt::format("uses joint {} of a skin with {}", joints[i], shape.joints.size()));
        shape.influences.push_back({first + i / 4, static_cast<Index>(joints[i]), weights[i]});
      }
    }
  }

  GltfFile& file_;
  const std::vector<GltfMesh>& meshes_;
  Scene& scene_;
  GltfMaterials materials_;
  GlbFile glb_;  ///< Just the faces and their looks, for Assimp.
  std::vector<GltfPart> parts_;
  std::map<std::tuple<std::string, std::size_t, std::size_t>, std::size_t> handed_;
  std::map<std::pair<Index, std::string>, Index> firsts_;
  std::size_t vertices_ = 0;  ///< As Assimp will have them: those of each primitive apart.
  std::size_t faces_ = 0;
};

}  // namespace

void read_gltf_meshes(GltfFile& file, const std::vector<GltfMesh>& meshes, Scene& scene) {
  MeshReader(file, meshes, scene).run();
}

}  // namespace seamline
