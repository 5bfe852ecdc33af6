#include "io/scene/gltf/meshes.h"

#include <numeric>

#include <seamline/geometry/base/text.hpp>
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

/// Where the corners of a face stand among the `count` indices of its primitive. A line has only two.
std::array<std::size_t, 3> corners_of(Mode mode, std::size_t face, std::size_t count) {
  if (mode == Mode::lines) return {2 * face, 2 * face + 1};
  if (mode == Mode::triangles) return {3 * face, 3 * face + 1, 3 * face + 2};
  if (mode == Mode::triangle_strip) return {face + face % 2, face + 1 - face % 2, face + 2};
  if (mode == Mode::triangle_fan) return {0, face + 1, face + 2};
  return {face, (face + 1) % count};
}

std::size_t face_size(Mode mode) { return mode >= Mode::triangles ? 3 : 2; }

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

  /// Empty if the primitive lacks it.
  Table table(const std::string& name, std::size_t columns) const {
    return has(name) ? Table{columns, attribute(name, columns)} : Table();
  }

  /// Without any of its own, it takes the vertices in their order.
  std::vector<double> indices() const {
    if (!draco_ && !json_["indices"]) {
      std::vector<double> all(vertices_);
      std::iota(all.begin(), all.end(), 0);
      return all;
    }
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

class MeshReader {
 public:
  MeshReader(GltfFile& file, const std::vector<GltfMesh>& meshes, Scene& scene)
      : file_(file), meshes_(meshes), scene_(scene), materials_(file, scene) {}

  void run() {
    check_sizes();
    for (Index shape = 0; shape < meshes_.size(); ++shape) {
      for (const Json& primitive : meshes_[shape].mesh["primitives"].items()) {
        if (primitive["attributes"]["POSITION"]) {
          add_primitive(shape, Primitive(file_, primitive));
        } else {
          scene_.warn(primitive.place() + " has no positions and is left out");
        }
      }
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

  void add_primitive(Index shape, const Primitive& primitive) {
    const Json& json = primitive.json();
    const Mode mode = primitive.compressed() ? Mode::triangles : mode_of(json["mode"]);
    const Index first = add_vertices(shape, primitive);
    const Look look = materials_.look(json["material"]);
    if (mode == Mode::points) return scene_.warn(json.place() + " has only points");
    const std::vector<double> indices = primitive.indices();
    const std::size_t faces = count_faces(mode, indices.size(), json.place());
    if (faces == 0) return;
    scene_.count(0, faces, json.place());

    const Table uv = primitive.table(look.uv_set, 2);
    if (uv.rows() == 0 && look.material != none && scene_.whole.materials[look.material].image != none)
      scene_.warn(fmt::format("{} has an image but no {} for it", json.place(), look.uv_set));
    const std::string colour = file_.is_version_1() && primitive.has("COLOR") ? "COLOR" : "COLOR_0";
    const bool has_alpha = primitive.has(colour) && columns_of(primitive.accessor(colour)) == 4;
    const Table colours = primitive.table(colour, has_alpha ? 4 : 3);
    const Table normals = scene_.verbatim ? primitive.table("NORMAL", 3) : Table();
    if (json["targets"]) scene_.whole.leave_out("morph targets");
    if (primitive.has("TEXCOORD_1")) scene_.whole.leave_out("further texture coordinates");
    for (const Json& attribute : json["attributes"].items()) {
      const std::string name = attribute.where().substr(attribute.where().rfind('.') + 1);
      if (name == "TANGENT" || name.starts_with('_') || (name.starts_with("COLOR_") && name != colour))
        scene_.whole.leave_out("attribute " + name);
    }

    std::vector<FaceCorner> ring(face_size(mode));
    for (std::size_t face = 0; face < faces; ++face) {
      const auto corners = corners_of(mode, face, indices.size());
      for (std::size_t k = 0; k < ring.size(); ++k) {
        const auto v = static_cast<Index>(indices[corners[k]]);
        ring[k] = {first + v, uv.row<2>(v), colours.row<4>(v), normals.row<3>(v)};
      }
      scene_.add_face(scene_.shapes[shape], ring, look);
    }
  }

  std::size_t count_faces(Mode mode, std::size_t corners, const std::string& place) {
    const std::size_t each = face_size(mode);
    const bool apart = mode == Mode::lines || mode == Mode::triangles || corners < each;
    if (apart && corners % each > 0) {
      scene_.warn(fmt::format("{} ends with {} too few for another {}", place,
                              counted(each - corners % each, "corner"), each == 3 ? "triangle" : "line"));
    }
    if (apart) return corners / each;
    return mode == Mode::line_loop ? corners : corners - each + 1;
  }

  /// Returns the first.
  Index add_vertices(Index index, const Primitive& primitive) {
    Shape& shape = scene_.shapes[index];
    const auto first = static_cast<Index>(shape.mesh.positions.size());
    const auto [known, fresh] = firsts_.try_emplace({index, primitive.vertex_key()}, first);
    const std::vector<double> numbers = fresh ? primitive.attribute("POSITION", 3) : std::vector<double>();
    scene_.count(primitive.vertices(), 0, primitive.json().place());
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

  void add_influences(const Primitive& primitive, Index first, Shape& shape) {
    for (std::size_t set = 0; primitive.has(fmt::format("JOINTS_{}", set)); ++set) {
      const std::vector<double> joints = primitive.attribute(fmt::format("JOINTS_{}", set), 4);
      const std::vector<double> weights = primitive.attribute(fmt::format("WEIGHTS_{}", set), 4);
      for (Index i = 0; i < joints.size(); ++i) {
        // FBX2glTF writes NaN for the vertices that no joint moves.
        if (std::isnan(weights[i]))
          scene_.warn(primitive.json().place() +
                      " has skin weights that are no numbers, so some vertices may be out of place");
        if (weights[i] == 0 || std::isnan(weights[i])) continue;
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
  std::map<std::pair<Index, std::string>, Index> firsts_;
};

}  // namespace

void read_gltf_meshes(GltfFile& file, const std::vector<GltfMesh>& meshes, Scene& scene) {
  MeshReader(file, meshes, scene).run();
}

}  // namespace seamline
