#include "io/scene/gltf_meshes.h"

#include <assimp/mesh.h>

#include "base/words.h"
#include "io/scene/bytes.h"
#include "io/scene/gltf_materials.h"

namespace seamline {
namespace {

enum Mode : std::uint64_t { points, lines, line_loop, line_strip, triangles, triangle_strip, triangle_fan };

/// Each takes two of Assimp's eight sets of colours, and has four joints for a vertex.
constexpr unsigned most_joint_sets = 3;
/// Draco shrinks even a regular grid by less.
constexpr std::size_t best_draco_ratio = 1000;
/// Rounding by more than this share of a mesh's size shows in the lengths of its edges.
constexpr double coarsest_rounding = 1e-3;

Json draco_of(const Json& primitive) { return primitive["extensions"]["KHR_draco_mesh_compression"]; }

/// The GLB file for Assimp. It has only floats, since Assimp takes the bytes of other attributes for floats.
class Glb {
 public:
  std::size_t add_view(std::string_view bytes) {
    views_.push_back(
        fmt::format(R"({{"buffer":0,"byteOffset":{},"byteLength":{}}})", body_.size(), bytes.size()));
    body_.append(bytes).append((4 - bytes.size() % 4) % 4, '\0');
    return views_.size() - 1;
  }

  /// One column makes indices. Without numbers, Draco is to fill it.
  std::size_t add_accessor(std::size_t rows, std::size_t columns, const std::vector<double>& numbers) {
    std::string bytes;
    for (const double x : numbers)
      columns == 1 ? store(bytes, static_cast<std::uint32_t>(x)) : store(bytes, static_cast<float>(x));
    accessors_.push_back(fmt::format(R"({{{}"count":{},"componentType":{},"type":"{}"}})",
                                     bytes.empty() ? "" : fmt::format(R"("bufferView":{},)", add_view(bytes)),
                                     rows, columns == 1 ? 5125 : 5126,
                                     columns == 1 ? "SCALAR" : fmt::format("VEC{}", columns)));
    return accessors_.size() - 1;
  }

  void add_part(const std::string& primitive) {
    numbers_.push_back(std::to_string(nodes_.size()));
    nodes_.push_back(fmt::format(R"({{"name":"{0}","mesh":{0}}})", nodes_.size()));
    meshes_.push_back(fmt::format(R"({{"primitives":[{{{}}}]}})", primitive));
  }

  std::string finish() {
    std::string json = fmt::format(
        R"({{"asset":{{"version":"2.0"}},"extensionsUsed":["KHR_draco_mesh_compression"],"scene":0,)"
        R"("scenes":[{{"nodes":[{}]}}],"nodes":[{}],"meshes":[{}],"accessors":[{}],"bufferViews":[{}],)"
        R"("buffers":[{{"byteLength":{}}}]}})",
        join(numbers_, ","), join(nodes_, ","), join(meshes_, ","), join(accessors_, ","), join(views_, ","),
        body_.size());
    json.append((4 - json.size() % 4) % 4, ' ');
    std::string head = "glTF";
    for (const std::size_t word : {std::size_t{2}, 28 + json.size() + body_.size(), json.size()})
      store(head, static_cast<std::uint32_t>(word));
    head += "JSON" + json;
    store(head, static_cast<std::uint32_t>(body_.size()));
    return std::move(body_.insert(0, head.append("BIN", 4)));
  }

 private:
  std::vector<std::string> numbers_, nodes_, meshes_, accessors_, views_;
  std::string body_;
};

struct Part {
  Index shape;
  Json primitive;
  std::size_t vertices = 0;
  std::size_t faces = 0;
  Look look;
  std::vector<std::string> attributes;  ///< As members of JSON objects.
  std::vector<std::string> compressed;
  double uv_scale = 1;  ///< Of integers from Draco.
  double colour_scale = 1;
  unsigned joint_sets = 0;
};

class Reader {
 public:
  Reader(GltfFile& file, const std::vector<GltfMesh>& meshes, Scene& scene)
      : file_(file), meshes_(meshes), scene_(scene), materials_(file, scene) {}

  void run() {
    for (Index shape = 0; shape < meshes_.size(); ++shape) {
      for (const Json& primitive : meshes_[shape].mesh["primitives"].items()) hand_over({shape, primitive});
    }
    if (parts_.empty()) return;
    const std::string glb = glb_.finish();
    AssimpScene assimp(glb, "glb", glb.size() + content_, scene_, file_.path());
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const Part& part = parts_[i];
      for (const aiMesh* mesh : assimp.meshes(i, part.faces, part.primitive.place()))
        take_back(part, *mesh, assimp);
    }
  }

 private:
  Json accessor(const Json& id) const { return file_.get("accessors", id); }

  void hand_over(Part part) {
    const Json& primitive = part.primitive;
    const std::uint64_t mode = primitive["mode"].whole(triangles);
    if (mode > triangle_fan) primitive["mode"].refuse("is no mode of glTF's");
    if (!primitive["attributes"]["POSITION"])
      return scene_.warn(primitive.place() + " has no positions and is left out");
    part.vertices = accessor(primitive["attributes"]["POSITION"])["count"].whole();
    const Json indices = primitive["indices"];
    const std::size_t corners = indices ? accessor(indices)["count"].whole() : part.vertices;
    if (mode == points) return keep_points(part);
    part.faces = count_faces(mode, corners, primitive);
    if (part.faces == 0) return;
    check_counts(vertices_ += part.vertices, faces_ += part.faces, primitive.place());
    if (part.vertices == 0) primitive.refuse("has faces but no vertices");

    add_attribute(part, "POSITION", "POSITION", 3);
    add_looks(part);
    add_joints(part);
    std::string json = fmt::format(R"("mode":{},"attributes":{{{}}})", mode, join(part.attributes, ","));
    if (indices) json += fmt::format(R"(,"indices":{})", add_indices(part, corners));
    std::size_t content = 12 * part.vertices + 4 * corners;
    if (const Json draco = draco_of(primitive)) {
      const std::string_view bytes = file_.view(draco["bufferView"]);
      if (content > best_draco_ratio * bytes.size())
        draco.refuse("has too little data for its vertices and faces");
      json += fmt::format(
          R"(,"extensions":{{"KHR_draco_mesh_compression":{{"bufferView":{},"attributes":{{{}}}}}}})",
          glb_.add_view(bytes), join(part.compressed, ","));
    }
    content_ += content;
    glb_.add_part(json);
    parts_.push_back(std::move(part));
  }

  /// As unused vertices, so that a cloud of points is refused as what it is.
  void keep_points(const Part& part) {
    scene_.warn(part.primitive.place() + " has only points");
    if (draco_of(part.primitive)) return;
    check_counts(vertices_ += part.vertices, faces_, part.primitive.place());
    const std::vector<double> numbers = file_.read(accessor(part.primitive["attributes"]["POSITION"]), 3);
    for (std::size_t v = 0; v < part.vertices; ++v)
      scene_.shapes[part.shape].mesh.positions.push_back(vec3(numbers, 3 * v));
  }

  std::size_t count_faces(std::uint64_t mode, std::size_t corners, const Json& primitive) {
    const std::size_t each = mode >= triangles ? 3 : 2;
    const bool apart = mode == lines || mode == triangles;
    if (const std::size_t rest = apart || corners < each ? corners % each : 0; rest > 0) {
      scene_.warn(fmt::format("{} ends with {} too few for another {}", primitive.place(),
                              counted(each - rest, "corner"), each == 3 ? "triangle" : "line"));
    }
    if (apart || corners < each) return corners / each;
    return mode == line_loop ? corners : corners - each + 1;
  }

  /// Returns what the numbers must still be divided by.
  double add_attribute(Part& part, const std::string& name, const std::string& alias, std::size_t columns) {
    const Json source = accessor(part.primitive["attributes"][name]);
    if (const std::size_t rows = source["count"].whole(); rows != part.vertices)
      part.primitive.refuse(fmt::format("has {} rows of {} for {} vertices", rows, name, part.vertices));
    if (const Json id = draco_of(part.primitive)["attributes"][name]) {
      if (columns_of(source) != columns) source.refuse("has the wrong type for " + name);
      part.attributes.push_back(
          fmt::format(R"("{}":{})", alias, glb_.add_accessor(part.vertices, columns, {})));
      part.compressed.push_back(fmt::format(R"("{}":{})", alias, id.whole()));
      return full_scale(source);
    }
    if (name == "POSITION" && !source["bufferView"] && !source["sparse"])
      source.refuse("has no data for the positions");
    const auto [known, fresh] = handed_.try_emplace({source.where(), columns});
    if (fresh) known->second = glb_.add_accessor(part.vertices, columns, file_.read(source, columns));
    part.attributes.push_back(fmt::format(R"("{}":{})", alias, known->second));
    return 1;
  }

  std::size_t add_indices(const Part& part, std::size_t count) {
    if (draco_of(part.primitive)) return glb_.add_accessor(count, 1, {});
    const std::vector<double> indices = file_.read(accessor(part.primitive["indices"]), 1);
    for (const double v : indices) {
      if (!(v >= 0 && v < static_cast<double>(part.vertices)) || v != std::floor(v))
        part.primitive.refuse(
            fmt::format("has the index {}, but only {}", v, counted(part.vertices, "vertex", "vertices")));
    }
    return glb_.add_accessor(count, 1, indices);
  }

  void add_looks(Part& part) {
    const Json attributes = part.primitive["attributes"];
    part.look = materials_.look(part.primitive["material"]);
    const std::string uv = fmt::format("TEXCOORD_{}", part.look.uv_set);
    if (attributes[uv]) {
      part.uv_scale = add_attribute(part, uv, "TEXCOORD_0", 2);
    } else if (part.look.material != none && scene_.whole.materials[part.look.material].image != none) {
      scene_.warn(fmt::format("{} has an image but no {} for it", part.primitive.place(), uv));
    }
    const std::string colour = attributes["COLOR"] ? "COLOR" : "COLOR_0";
    part.look.coloured = static_cast<bool>(attributes[colour]);
    if (!part.look.coloured) return;
    const bool alpha = columns_of(accessor(attributes[colour])) == 4;
    part.look.opaque |= !alpha;
    part.colour_scale = add_attribute(part, colour, "COLOR_0", alpha ? 4 : 3);
  }

  /// They pass as further colours, which Assimp returns unchanged.
  void add_joints(Part& part) {
    if (scene_.shapes[part.shape].joints.empty()) return;
    for (unsigned slot = part.look.coloured ? 1 : 0;
         part.primitive["attributes"][fmt::format("JOINTS_{}", part.joint_sets)]; ++part.joint_sets) {
      if (part.joint_sets == most_joint_sets)
        part.primitive.refuse(fmt::format("has more than {} joints for a vertex", 4 * most_joint_sets));
      for (const char* name : {"JOINTS", "WEIGHTS"})
        add_attribute(part, fmt::format("{}_{}", name, part.joint_sets), fmt::format("COLOR_{}", slot++), 4);
    }
  }

  void take_back(const Part& part, const aiMesh& source, AssimpScene& assimp) {
    PolygonMesh& shape = scene_.shapes[part.shape].mesh;
    if (source.mNumVertices != part.vertices) part.primitive.refuse("has vertices that cannot be read");
    // Primitives with the same accessors for all that moves a vertex share their vertices.
    const Json attributes = part.primitive["attributes"];
    std::string key = draco_of(part.primitive) ? part.primitive.where() : "";
    std::vector<Json> ids{attributes["POSITION"], attributes["JOINTS_0"], attributes["WEIGHTS_0"]};
    for (const Json& target : part.primitive["targets"].items()) ids.push_back(target["POSITION"]);
    for (const Json& id : ids) key += id ? accessor(id).where() : "-";
    const auto [first, fresh] =
        firsts_.try_emplace({part.shape, key}, static_cast<Index>(shape.positions.size()));
    if (fresh) {
      add_positions(part, source, shape);
      add_influences(part, source, first->second);
    }
    scale_integers(part, source);
    assimp.add_faces(source, first->second, part.look, shape);
  }

  /// Draco's own flag for scaling integers need not agree with the accessor's.
  static void scale_integers(const Part& part, const aiMesh& source) {
    if (part.uv_scale != 1) {
      const std::span uv(source.mTextureCoords[0], part.vertices);
      const auto scale = static_cast<float>(part.uv_scale);
      if (std::any_of(uv.begin(), uv.end(), [](const aiVector3D& at) { return at.x > 1 || at.y < 0; })) {
        for (aiVector3D& at : uv) at.Set(at.x / scale, 1 - (1 - at.y) / scale, 0);
      }
    }
    if (part.colour_scale != 1) {
      const std::span colours(source.mColors[0], part.vertices);
      if (std::any_of(colours.begin(), colours.end(), [](const aiColor4D& c) {
            return std::max({c.r, c.g, c.b, c.a}) > 1;
          })) {
        for (aiColor4D& colour : colours) colour /= static_cast<float>(part.colour_scale);
      }
    }
  }

  void add_positions(const Part& part, const aiMesh& source, PolygonMesh& shape) {
    const std::size_t first = shape.positions.size();
    Box<3> box;
    for (const aiVector3D& at : std::span(source.mVertices, part.vertices)) {
      box.add(shape.positions.emplace_back(Vec3{at.x, at.y, at.z}));
      if (!std::isfinite(norm(shape.positions.back())))
        part.primitive.refuse(fmt::format("has a position that is not finite at vertex {}",
                                          shape.positions.size() - 1 - first));
    }
    const Json positions = accessor(part.primitive["attributes"]["POSITION"]);
    if (draco_of(part.primitive) && full_scale(positions) != 1)
      positions.refuse("is both normalized and compressed, which is not supported");
    if (const double size = norm(box.size());
        size > 0 && std::numeric_limits<float>::epsilon() * norm(box.high) > coarsest_rounding * size) {
      scene_.warn(part.primitive.place() +
                  " lies so far from its origin that glTF's single precision changes its shape");
    }
    const std::vector<Json> targets = part.primitive["targets"].items();
    const std::vector<Json> weights = meshes_[part.shape].weights.items();
    for (std::size_t i = 0; i < std::min(targets.size(), weights.size()); ++i) {
      const double weight = weights[i].number();
      if (weight == 0 || !targets[i]["POSITION"]) continue;
      const std::vector<double> moves = file_.read(accessor(targets[i]["POSITION"]), 3);
      if (moves.size() != 3 * part.vertices) targets[i].refuse("does not have a row for each vertex");
      for (std::size_t v = 0; v < part.vertices; ++v)
        shape.positions[first + v] += weight * vec3(moves, 3 * v);
    }
  }

  void add_influences(const Part& part, const aiMesh& source, Index first) {
    Shape& shape = scene_.shapes[part.shape];
    for (unsigned set = 0; set < part.joint_sets; ++set) {
      const unsigned slot = 2 * set + (part.look.coloured ? 1 : 0);
      for (Index v = 0; v < part.vertices; ++v) {
        for (unsigned k = 0; k < 4; ++k) {
          const double joint = source.mColors[slot][v][k];
          const double weight = source.mColors[slot + 1][v][k];
          if (weight == 0) continue;
          if (!(joint >= 0 && joint < static_cast<double>(shape.joints.size())))
            part.primitive.refuse(fmt::format("uses joint {} of a skin with {}", joint, shape.joints.size()));
          shape.influences.push_back({first + v, static_cast<Index>(joint), weight});
        }
      }
    }
  }

  GltfFile& file_;
  const std::vector<GltfMesh>& meshes_;
  Scene& scene_;
  GltfMaterials materials_;
  Glb glb_;
  std::vector<Part> parts_;
  std::map<std::pair<std::string, std::size_t>, std::size_t> handed_;
  std::map<std::pair<Index, std::string>, Index> firsts_;
  std::size_t vertices_ = 0;
  std::size_t faces_ = 0;
  std::size_t content_ = 0;
};

}  // namespace

void read_gltf_meshes(GltfFile& file, const std::vector<GltfMesh>& meshes, Scene& scene) {
  Reader(file, meshes, scene).run();
}

}  // namespace seamline
