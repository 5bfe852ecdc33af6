// The geometry of FBX files.
#include <set>

#include <seamline/geometry/base/text.hpp>
#include "io/import/companions.h"
#include "io/import/encodings.h"
#include "io/scene/assimp.h"
#include "io/scene/fbx/nodes.h"
#include "io/scene/fbx/writer.h"
#include "io/scene/formats.h"

namespace seamline {
namespace {

using Records = std::vector<const FbxRecord*>;

/// The last index of a polygon or a line is stored as -1 - index.
double vertex_of(double index) { return index < 0 ? -1 - index : index; }

Index checked_vertex(double index, const PolygonMesh& mesh, const FbxRecord& owner) {
  if (!(index >= 0 && index < static_cast<double>(mesh.positions.size())))
    owner.refuse(fmt::format("has the index {}, but only {}", index,
                             counted(mesh.positions.size(), "vertex", "vertices")));
  return static_cast<Index>(index);
}

std::vector<Vec3> points_in(const FbxRecord& record) {
  const std::vector<double> numbers = record.numbers();
  if (numbers.size() % 3 != 0)
    record.refuse(fmt::format("has {}, which are not triples", counted(numbers.size(), "number")));
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < numbers.size(); i += 3) points.push_back(vec3(numbers, i));
  return points;
}

/// Assimp looks only at the relative name of the image, which some files leave empty.
FbxRecord with_relative_name(FbxRecord texture) {
  if (!texture["RelativeFilename"].text(0).empty()) return texture;
  std::erase_if(texture.children, [](const FbxRecord& child) { return child.name == "RelativeFilename"; });
  for (FbxRecord& child : texture.children)
    child.name = child.name == "FileName" ? "RelativeFilename" : child.name;
  return texture;
}

/// A geometry with one model's materials.
/// What Assimp gives to faces without a material. A file's own may have this name too.
constexpr std::string_view made_up_material = "DefaultMaterial";

struct FbxPart {
  Index shape;
  const FbxRecord* geometry;
  Records materials;
  std::size_t faces;
};

class FbxReader {
 public:
  FbxReader(std::string_view content, const std::string& path)
      : path_(path), objects_(content, path), nodes_(objects_, scene_), out_(objects_.root().binary) {}

  Scene read(bool verbatim) {
    constexpr double centimetre = 10;
    scene_.verbatim = verbatim;
    scene_.whole.unit = centimetre * objects_.number(objects_.root()["GlobalSettings"], "UnitScaleFactor", 1);
    for (const FbxRecord* model : objects_.all("Model")) add_model(*model);
    for (const FbxRecord* geometry : objects_.all("Geometry")) {
      if (geometry->text(2) == "Mesh" && !placed_.contains(geometry))
        scene_.warn(fmt::format("{}: left out the mesh {}, which the scene does not place", geometry->place(),
                                in_quotes(geometry->object_name())));
    }
    if (!parts_.empty()) read_faces();
    return std::move(scene_);
  }

 private:
  bool is_look(std::string_view layer) const {
    return layer == "LayerElementUV" || layer == "LayerElementColor" || layer == "LayerElementMaterial" ||
           (layer == "LayerElementNormal" && scene_.verbatim);
  }

  void add_model(const FbxRecord& model) {
    const Records geometries = objects_.children(model, "Geometry");
    if (geometries.empty() && model.text(2) == "Mesh")
      scene_.warn(
          fmt::format("{}: the model {} has no geometry", model.place(), in_quotes(model.object_name())));
    if (model.text(2) == "LodGroup") {
      scene_.warn(fmt::format("{}: all levels of detail of {} are read; export only one", model.place(),
                              in_quotes(model.object_name())));
    }
    if (!geometries.empty() && objects_.number(model, "Visibility", 1) == 0) {
      scene_.warn(fmt::format("{}: {} is hidden, but is read like the others", model.place(),
                              in_quotes(model.object_name())));
    }
    for (const FbxRecord* geometry : geometries) {
      const Index parent = nodes_.node(model);
      if (parent == none) continue;
      placed_.insert(geometry);
      if (geometry->text(2) != "Mesh" && geometry->text(2) != "Line") {
        scene_.warn(fmt::format("{}: left out {}, a geometry of the type {}; convert it to a mesh",
                                geometry->place(), in_quotes(model.object_name()),
                                in_quotes(geometry->text(2))));
        continue;
      }
      const Index shape = shape_of(*geometry, model);
      scene_.add_node({"", nodes_.geometric(model), {}, {shape}}, parent);
    }
  }

  Index shape_of(const FbxRecord& geometry, const FbxRecord& model) {
    const Records materials = objects_.children(model, "Material");
    const Records deformers = objects_.children(geometry, "Deformer");
    const auto [known, fresh] =
        shapes_.try_emplace({&geometry, deformers.empty() ? nullptr : &model, materials});
    if (!fresh) return known->second;
    Shape shape;
    if (geometry.text(2) == "Line") {
      read_lines(geometry, shape.mesh);
    } else if (const std::size_t faces = check_mesh(geometry, shape.mesh); faces > 0) {
      parts_.push_back({static_cast<Index>(scene_.shapes.size()), &geometry, materials, faces});
    }
    for (const FbxRecord* deformer : deformers) {
      for (const FbxRecord* child : objects_.children(*deformer, "Deformer")) {
        if (child->text(2) == "Cluster") add_joint(*child, model, shape);
        if (child->text(2) == "BlendShapeChannel") blend(*child, shape.mesh);
      }
    }
    return known->second = scene_.add_shape(std::move(shape));
  }

  static void read_lines(const FbxRecord& geometry, PolygonMesh& mesh) {
    mesh.positions = points_in(geometry["Points"]);
    const FbxRecord& list = geometry["PointsIndex"];
    const std::vector<double> indices = list.numbers();
    for (std::size_t i = 1; i < indices.size(); ++i) {
      if (indices[i - 1] >= 0)
        mesh.lines.push_back(
            {checked_vertex(indices[i - 1], mesh, list), checked_vertex(vertex_of(indices[i]), mesh, list)});
    }
  }

  /// Reads the positions, and returns the number of polygons.
  std::size_t check_mesh(const FbxRecord& geometry, PolygonMesh& mesh) {
    mesh.positions = points_in(geometry["Vertices"]);
    const FbxRecord& list = geometry["PolygonVertexIndex"];
    const std::vector<double> indices = list.numbers();
    if (!indices.empty() && indices.back() >= 0) list.refuse("ends within a polygon");
    if (!list && !mesh.positions.empty())
      scene_.warn(geometry.place() + ": a mesh has vertices but no polygons");
    std::size_t faces = 0;
    for (const double index : indices) {
      checked_vertex(vertex_of(index), mesh, list);
      faces += index < 0 ? 1 : 0;
    }
    check_counts(vertices_ += mesh.positions.size(), faces_ += faces, geometry.place());
    unpacked_ += 4 * indices.size();
    for (const FbxRecord& layer : geometry.children) {
      for (const FbxRecord& child : layer.children) {
        if (!child.values.empty() && child.values[0][0] >= 'a' && child.binary && is_look(layer.name))
          unpacked_ += 4 * child.numbers().size();
      }
    }
    const std::vector<double> holes = geometry["LayerElementHole"]["Hole"].numbers();
    if (std::any_of(holes.begin(), holes.end(), [](double hole) { return hole != 0; }))
      geometry.refuse("has faces that are marked as holes, which is not supported; triangulate it");
    return faces;
  }

  void add_joint(const FbxRecord& cluster, const FbxRecord& model, Shape& shape) {
    const std::vector<double> vertices = cluster["Indexes"].numbers();
    const std::vector<double> weights = cluster["Weights"].numbers();
    const std::vector<double> bind = cluster["Transform"].numbers();
    if (vertices.empty()) return;
    if (weights.size() != vertices.size() || bind.size() != 16)
      cluster.refuse("lacks weights or a transform");
    const Records bones = objects_.children(cluster, "Model");
    const Index node = bones.empty() ? none : nodes_.node(*bones[0]);
    if (node == none) cluster.refuse("has no bone in the scene");
    for (std::size_t i = 0; i < vertices.size(); ++i)
      shape.influences.push_back({checked_vertex(vertices[i], shape.mesh, cluster),
                                  static_cast<Index>(shape.joints.size()), weights[i]});
    shape.joints.push_back({node, from_columns(bind) * nodes_.geometric(model)});
  }

  /// A channel leads from the plain mesh through its targets, each of which it reaches at some percentage.
  void blend(const FbxRecord& channel, PolygonMesh& mesh) const {
    const FbxRecord& stated = channel["DeformPercent"];
    const double percent = stated ? stated.number(0) : objects_.number(channel, "DeformPercent", 0);
    const Records targets = objects_.children(channel, "Geometry");
    if (percent == 0 || targets.empty()) return;
    std::vector<double> stops = channel["FullWeights"].numbers();
    if (stops.size() != targets.size() || targets.size() == 1) stops.assign(targets.size(), 100);
    std::size_t next = 0;
    while (next + 1 < stops.size() && stops[next] < percent) ++next;
    const double from = next > 0 ? stops[next - 1] : 0;
    const double share = stops[next] > from ? (percent - from) / (stops[next] - from) : 1;
    const auto add = [&](const FbxRecord& target, double weight) {
      const std::vector<double> vertices = target["Indexes"].numbers();
      const std::vector<Vec3> moves = points_in(target["Vertices"]);
      if (moves.size() != vertices.size()) target.refuse("does not have a move for each index");
      for (std::size_t i = 0; i < moves.size(); ++i)
        mesh.positions[checked_vertex(vertices[i], mesh, target)] += weight * moves[i];
    };
    add(*targets[next], share);
    if (next > 0) add(*targets[next - 1], 1 - share);
  }

  void write_geometry(const FbxPart& part, std::int64_t id) {
    out_.open("Geometry", {out_.id(id), out_.object_name("Geometry", "part"), out_.text("Mesh")});
    std::vector<Index> numbers;
    for (Index v = 0; v < scene_.shapes[part.shape].mesh.positions.size(); ++v) {
      for (const Index x : numbered_position(v)) numbers.push_back(x);
    }
    out_.add("Vertices", {out_.array(numbers)});
    for (const FbxRecord& child : part.geometry->children) {
      if (child.name == "PolygonVertexIndex" || is_look(child.name)) out_.copy(child);
      if (child.name != "Layer") continue;
      out_.open(child.name, child.values);
      for (const FbxRecord& entry : child.children) {
        if (is_look(entry["Type"].text(0))) out_.copy(entry);
      }
      out_.close();
    }
    out_.close();
  }

  /// Bad base64 crashes Assimp.
  FbxRecord without_damaged_image(FbxRecord object) {
    const FbxRecord& content = object["Content"];
    for (std::size_t i = 0; !content.binary && i < content.values.size(); ++i) {
      const std::string_view text = content.text(i);
      if (from_base64(text) && text.find_first_of("-_ \t\n") == std::string_view::npos) continue;
      scene_.warn(content.place() + ": left out a damaged image");
      std::erase_if(object.children, [](const FbxRecord& child) { return child.name == "Content"; });
      break;
    }
    return object;
  }

  std::string file_of_parts() {
    const FbxRecord& root = objects_.root();
    out_.open("FBXHeaderExtension");
    out_.copy(root["FBXHeaderExtension"]["FBXVersion"]);
    out_.close();
    if (!root["Definitions"].children.empty()) out_.copy(root["Definitions"]);
    out_.open("Objects");
    std::set<std::int64_t> looks;
    for (const char* kind : {"Material", "LayeredTexture", "Texture", "Video"}) {
      for (const FbxRecord* object : objects_.all(kind)) {
        if (!looks.insert(object->id(0)).second) continue;
        out_.copy(object->name == "Texture" ? with_relative_name(*object) : without_damaged_image(*object));
      }
    }
    std::vector<std::array<std::int64_t, 2>> links;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const std::int64_t model = objects_.new_id();
      const std::int64_t geometry = objects_.new_id();
      out_.open("Model", {out_.id(model), out_.object_name("Model", std::to_string(i)), out_.text("Mesh")});
      out_.open("Properties70");
      out_.close();
      out_.close();
      write_geometry(parts_[i], geometry);
      links.insert(links.end(), {{model, 0}, {geometry, model}});
      for (const FbxRecord* material : parts_[i].materials) links.push_back({material->id(0), model});
    }
    out_.close();
    out_.open("Connections");
    for (const auto& [child, parent] : links)
      out_.add("C", {out_.text("OO"), out_.id(child), out_.id(parent)});
    for (const FbxRecord& link : root["Connections"].children) {
      if (link.text(0).starts_with('O') && looks.contains(link.id(1)) && looks.contains(link.id(2)))
        out_.copy(link);
    }
    out_.close();
    return out_.finish();
  }

  void read_faces() {
    const std::string file = file_of_parts();
    AssimpScene assimp(file, "fbx", file.size() + unpacked_, scene_, path_);
    ImageLoader loader(scene_.whole);
    const auto find_image = [&](const std::string& name) { return loader.load(path_, name, path_); };
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const FbxPart& part = parts_[i];
      for (const aiMesh* mesh : assimp.meshes(i, part.faces, part.geometry->place() + ": a mesh")) {
        const auto is_its_own = [&](const FbxRecord* material) {
          return material->object_name() == made_up_material;
        };
        const bool is_painted = assimp.material_name(*mesh) != made_up_material ||
                                std::ranges::any_of(part.materials, is_its_own);
        const Look look = is_painted ? assimp.look(*mesh, find_image) : Look();
        assimp.add_faces(*mesh, none, look, scene_.shapes[part.shape].mesh);
      }
    }
  }

  const std::string& path_;
  Scene scene_;
  FbxObjects objects_;
  FbxNodes nodes_;
  FbxWriter out_;
  std::map<std::tuple<const FbxRecord*, const FbxRecord*, Records>, Index> shapes_;
  std::set<const FbxRecord*> placed_;
  std::vector<FbxPart> parts_;
  std::size_t vertices_ = 0;
  std::size_t faces_ = 0;
  std::size_t unpacked_ = 0;
};

}  // namespace

Scene read_fbx(std::string_view content, const std::string& path, bool verbatim) {
  return FbxReader(content, path).read(verbatim);
}

}  // namespace seamline
