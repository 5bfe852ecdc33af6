// The models of FBX files, and their skins and blend shapes.
#include <set>

#include <seamline/geometry/base/text.hpp>
#include "io/scene/fbx/geometry.h"
#include "io/scene/fbx/nodes.h"
#include "io/scene/formats.h"

namespace seamline {
namespace {

class FbxReader {
 public:
  FbxReader(std::string_view content, Scene& scene)
      : scene_(scene), objects_(content, scene.path), nodes_(objects_, scene), materials_(objects_, scene) {}

  void read() {
    constexpr double centimetre = 10;
    const FbxRecord& settings = objects_.root()["GlobalSettings"];
    scene_.whole.unit = centimetre * objects_.number(settings, "UnitScaleFactor", 1);
    const double axis = objects_.number(settings, "UpAxis", 1);
    scene_.whole.up[axis == 0   ? 0
                    : axis == 2 ? 2
                                : 1] = objects_.number(settings, "UpAxisSign", 1) < 0 ? -1 : 1;
    for (const FbxRecord* model : objects_.all("Model")) add_model(*model);
    for (const FbxRecord* geometry : objects_.all("Geometry")) {
      if (geometry->text(2) == "Mesh" && !placed_.contains(geometry))
        scene_.warn(fmt::format("{}: left out the mesh {}, which the scene does not place", geometry->place(),
                                in_quotes(geometry->object_name())));
    }
  }

 private:
  void add_model(const FbxRecord& model) {
    const FbxRecords geometries = objects_.children(model, "Geometry");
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
    const FbxRecords slots = objects_.children(model, "Material");
    const FbxRecords deformers = objects_.children(geometry, "Deformer");
    const auto [known, fresh] = shapes_.try_emplace({&geometry, deformers.empty() ? nullptr : &model, slots});
    if (!fresh) return known->second;
    Shape shape = geometry.text(2) == "Line" ? read_fbx_lines(geometry)
                                             : read_fbx_mesh(geometry, slots, materials_, scene_);
    shape.name = geometry.object_name();
    for (const FbxRecord* deformer : deformers) {
      for (const FbxRecord* child : objects_.children(*deformer, "Deformer")) {
        if (child->text(2) == "Cluster") add_joint(*child, model, shape);
        if (child->text(2) == "BlendShapeChannel") blend(*child, shape.mesh);
      }
    }
    return known->second = scene_.add_shape(std::move(shape));
  }

  void add_joint(const FbxRecord& cluster, const FbxRecord& model, Shape& shape) {
    const std::vector<double> vertices = cluster["Indexes"].numbers();
    const std::vector<double> weights = cluster["Weights"].numbers();
    const std::vector<double> bind = cluster["Transform"].numbers();
    if (vertices.empty()) return;
    if (weights.size() != vertices.size() || bind.size() != 16)
      cluster.refuse("lacks weights or a transform");
    const FbxRecords bones = objects_.children(cluster, "Model");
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
    const FbxRecords targets = objects_.children(channel, "Geometry");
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

  Scene& scene_;
  FbxObjects objects_;
  FbxNodes nodes_;
  FbxMaterials materials_;
  std::map<std::tuple<const FbxRecord*, const FbxRecord*, FbxRecords>, Index> shapes_;
  std::set<const FbxRecord*> placed_;
};

}  // namespace

void read_fbx(std::string_view content, Scene& scene) { FbxReader(content, scene).read(); }

}  // namespace seamline
