// The nodes and controllers of COLLADA files.
#include <set>

#include <seamline/geometry/base/text.hpp>
#include "io/scene/collada/faces.h"
#include "io/scene/formats.h"

namespace seamline {
namespace {

/// A skin of a morph of a geometry is the most that exporters write.
constexpr std::size_t most_controllers = 8;

Transform matrix_of(const Xml& element) {
  const std::vector<double> m = element.numbers(16);
  if (!is_affine({m[12], m[13], m[14], m[15]})) element.refuse("is not affine; it may be transposed");
  return from_rows(m);
}

Transform look_at(const std::vector<double>& numbers) {
  const auto unit = [](const Vec3& v) { return 1 / norm(v) * v; };
  const Vec3 back = unit(vec3(numbers) - vec3(numbers, 3));
  const Vec3 right = unit(cross(vec3(numbers, 6), back));
  return {{right, cross(back, right), back}, vec3(numbers)};
}

/// As in RenderMan: points shift along the second axis until the first has turned by the angle.
Transform skew(const Xml& element) {
  const std::vector<double> numbers = element.numbers(7);
  Transform result;
  if (numbers[0] == 0) return result;
  const Vec3 along = 1 / norm(vec3(numbers, 4)) * vec3(numbers, 4);
  const Vec3 across = vec3(numbers, 1) - dot(vec3(numbers, 1), along) * along;
  const double slope = dot(vec3(numbers, 1), along) / norm(across);
  const double shear = std::tan(std::atan(slope) + numbers[0] * degree) - slope;
  for (Vec3& axis : result.axes) axis += shear * dot(axis, across) / norm(across) * along;
  return result;
}

Transform transform_of(const Xml& node) {
  Transform all;
  for (const Xml& step : node.children()) {
    const std::string_view name = step.name();
    if (name == "matrix") all = all * matrix_of(step);
    if (name == "translate") all = all * translation(vec3(step.numbers(3)));
    if (name == "scale") all = all * scaling(vec3(step.numbers(3)));
    if (name == "rotate") all = all * rotation(vec3(step.numbers(4)), step.numbers(4)[3] * degree);
    if (name == "lookat") all = all * look_at(step.numbers(9));
    if (name == "skew") all = all * skew(step);
  }
  return all;
}

double metres_in(const Xml& unit) {
  const double metres = unit.attribute("meter").empty() ? 1 : unit.number("meter");
  if (metres <= 0) unit.refuse(fmt::format("has meter={}, which is not a length", metres));
  return metres;
}

class ColladaReader {
 public:
  ColladaReader(const std::string& text, Scene& scene, const Zip* archive, const std::string& entry)
      : scene_(scene),
        file_(text, archive != nullptr ? archive->place(entry) : scene.path),
        materials_(file_, scene, archive, entry) {}

  void read() {
    const Xml root = file_.root();
    metres_ = metres_in(root["asset"]["unit"]);
    scene_.whole.unit = 1000 * metres_;
    const std::string up = lower_case(trimmed(root["asset"]["up_axis"].text()));
    scene_.whole.up[up == "x_up" ? 0 : up == "z_up" ? 2 : 1] = 1;
    const Xml chosen = root["scene"]["instance_visual_scene"];
    visual_ =
        chosen ? file_.follow(chosen, "url", "visual_scene") : root["library_visual_scenes"]["visual_scene"];
    check_units();
    for (const Xml& node : visual_.children("node")) {
      const Index child = index_of(node);
      scene_.nodes[0].children.push_back(child);
    }
    if (!visual_) {
      for (const Xml& geometry : root.descendants("geometry"))
        add_shape(scene_.add_node({name_of(geometry)}, 0), geometry, {});
    }
    for (std::size_t i = 0; i < found_.size(); ++i) fill(Xml(found_[i]));
    warn_of_unused_meshes();
  }

 private:
  /// Programs disagree about units that are given for only a part of a file.
  void check_units() {
    for (const Xml& library : file_.root().children()) {
      if (library.name() != "library_geometries" && library.name() != "library_nodes" &&
          library.name() != "library_visual_scenes")
        continue;
      for (const Xml& asset : library.descendants("asset")) {
        if (asset["unit"] && metres_in(asset["unit"]) != metres_)
          scene_.warn(asset["unit"].place() +
                      ": this part's own unit is ignored for the file's, so check its size");
      }
    }
  }

  Index index_of(const Xml& node) {
    const auto [known, fresh] = nodes_.try_emplace(node);
    if (!fresh) return known->second;
    found_.push_back(node);
    return known->second = scene_.add_node({name_of(node), transform_of(node)});
  }

  void fill(const Xml& node) {
    const Index index = index_of(node);
    for (const Xml& child : node.children()) {
      const std::string_view name = child.name();
      if (name == "instance_geometry") add_shape(index, file_.follow(child, "url", "geometry"), child);
      if (name == "instance_controller") add_shape(index, file_.follow(child, "url", "controller"), child);
      if (name != "node" && name != "instance_node") continue;
      const Index below = index_of(name == "node" ? child : file_.follow(child, "url", "node"));
      scene_.nodes[index].children.push_back(below);
    }
  }

  void add_shape(Index node, const Xml& source, const Xml& instance) {
    std::string bindings;
    for (const Xml& binding : instance.descendants()) {
      for (const char* name : {"symbol", "target", "semantic", "input_set"})
        bindings.append(binding.attribute(name)) += '\0';
      bindings += binding.text() + '\0';
    }
    const auto [known, fresh] = shapes_.try_emplace({source, bindings}, none);
    if (fresh) {
      Shape shape;
      if (const Xml mesh = read_vertices(source, instance, shape, 0)) {
        scene_.count(shape.mesh.positions.size(), 0, source.place());
        read_collada_faces(file_, mesh, instance, materials_, shape, scene_);
        known->second = scene_.add_shape(std::move(shape));
      }
    }
    if (known->second != none) scene_.nodes[node].shapes.push_back(known->second);
  }

  /// From a geometry or a controller. Returns the <mesh>, if there is one.
  Xml read_vertices(const Xml& source, const Xml& instance, Shape& shape, std::size_t depth) {
    if (depth > most_controllers) source.refuse("controls itself");
    if (source.name() == "geometry") {
      used_.insert(source);
      shape.name = name_of(source);
      shape.mesh.positions = positions_of(source);
      if (!source["mesh"])
        scene_.warn(
            fmt::format("{}: left out {}, which is no mesh", source.place(), in_quotes(name_of(source))));
      return source["mesh"];
    }
    const Xml control = source["morph"] ? source["morph"] : source.required("skin");
    const Xml inner = file_.find("geometry", control.attribute("source"))
                          ? file_.follow(control, "source", "geometry")
                          : file_.follow(control, "source", "controller");
    const Xml mesh = read_vertices(inner, instance, shape, depth + 1);
    if (mesh) source["morph"] ? morph(control, shape.mesh.positions) : add_skin(control, instance, shape);
    return mesh;
  }

  std::vector<Vec3> positions_of(const Xml& geometry) const {
    std::vector<Vec3> positions;
    if (!geometry["mesh"]["source"]) return positions;
    const Table table = file_.table(file_.source(geometry["mesh"].required("vertices"), "POSITION"), 3);
    for (std::size_t row = 0; row < table.rows(); ++row)
      positions.push_back(vec3(table.numbers, row * table.columns));
    return positions;
  }

  void morph(const Xml& control, std::vector<Vec3>& positions) {
    const Xml targets = control.required("targets");
    const std::vector<std::string> names = ColladaFile::names(file_.source(targets, "MORPH_TARGET"));
    const Table weights = file_.table(file_.source(targets, "MORPH_WEIGHT"), 1);
    if (weights.rows() != names.size()) targets.refuse("does not have a weight for each target");
    const std::vector<Vec3> base =
        control.attribute("method") == "RELATIVE" ? std::vector<Vec3>(positions.size()) : positions;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const Xml geometry = file_.find("geometry", names[i]);
      used_.insert(geometry);
      const double weight = weights.numbers[i * weights.columns];
      if (weight == 0) continue;
      const std::vector<Vec3> target = positions_of(geometry);
      if (target.size() != base.size())
        targets.refuse(fmt::format("has {}, which does not match its mesh", in_quotes(names[i])));
      for (std::size_t v = 0; v < base.size(); ++v) positions[v] += weight * (target[v] - base[v]);
    }
  }

  /// The nodes by all that a skin may call them: first by sid under its skeletons, then anywhere.
  std::map<std::string_view, Xml> joints_by_name(const Xml& instance) const {
    std::vector<Xml> nodes;
    const auto add_below = [&](const Xml& top) {
      const std::vector<Xml> below = top.descendants("node");
      nodes.insert(nodes.end(), below.begin(), below.end());
    };
    for (const Xml& skeleton : instance.children("skeleton"))
      add_below(nodes.emplace_back(file_.find("node", skeleton.text())));
    add_below(visual_);
    std::map<std::string_view, Xml> named;
    for (const char* attribute : {"sid", "id", "name"}) {
      for (const Xml& node : nodes) named.emplace(node.attribute(attribute), node);
    }
    return named;
  }

  /// From the mesh to the world. Blender 3 writes it only as far as the mesh's parent, and relies on the
  /// nodes from there up, which should not count. The change came within Blender 2.
  Transform bind_shape_of(const Xml& skin, const Xml& node) {
    const Transform own = skin["bind_shape_matrix"] ? matrix_of(skin["bind_shape_matrix"]) : Transform();
    const std::string tool = file_.root()["asset"]["contributor"]["authoring_tool"].text();
    if (!tool.starts_with("Blender ")) return own;
    Transform above;
    for (Xml parent = node.parent(); parent.name() == "node"; parent = parent.parent())
      above = transform_of(parent) * above;
    if (!tool.starts_with("Blender 2.")) return above * own;
    if (std::abs(above.determinant() - 1) > 1e-3)
      scene_.warn(node.place() +
                  ": this skin's parent is scaled, which Blender 2 writes in two ways; check its size");
    return own;
  }

  void add_skin(const Xml& skin, const Xml& instance, Shape& shape) {
    const Transform bind_shape = bind_shape_of(skin, instance.parent());
    const Xml joints = skin.required("joints");
    const std::vector<std::string> names = ColladaFile::names(file_.source(joints, "JOINT"));
    const Table binds = file_.table(file_.source(joints, "INV_BIND_MATRIX"), 16);
    if (binds.rows() < names.size()) joints.refuse("does not have a matrix for each joint");
    const std::map<std::string_view, Xml> named = joints_by_name(instance);
    shape.joints.clear();
    shape.influences.clear();
    for (std::size_t i = 0; i < names.size(); ++i) {
      const auto found = named.find(names[i]);
      shape.joints.push_back({found != named.end() ? index_of(found->second) : none,
                              from_rows(std::span(binds.numbers).subspan(i * binds.columns)) * bind_shape});
    }
    // Joint -1, and a vertex without any, stay with the bind shape.
    shape.joints.push_back({0, bind_shape});
    add_influences(skin.required("vertex_weights"), shape);
    for (const Influence& influence : shape.influences) {
      if (shape.joints[influence.joint].node == none)
        joints.refuse(fmt::format("has {}, which is not in the scene", in_quotes(names[influence.joint])));
    }
    for (SkinJoint& joint : shape.joints) joint.node = joint.node == none ? 0 : joint.node;
  }

  void add_influences(const Xml& list, Shape& shape) const {
    const Table weights = file_.table(file_.source(list, "WEIGHT"), 1);
    const std::size_t joint_at = input_of(list, "JOINT").whole("offset", 0);
    const std::size_t weight_at = input_of(list, "WEIGHT").whole("offset", 0);
    const std::size_t stride = std::max(joint_at, weight_at) + 1;
    std::vector<std::int64_t> counts = integers_in(list["vcount"]);
    const std::vector<std::int64_t> indices = integers_in(list["v"], -1);
    const auto unbound = static_cast<Index>(shape.joints.size() - 1);
    counts.resize(shape.mesh.positions.size());
    std::size_t at = 0;
    for (Index v = 0; v < counts.size(); ++v) {
      const std::size_t before = shape.influences.size();
      for (std::int64_t k = 0; k < counts[v]; ++k, at += stride) {
        if (at + stride > indices.size()) list.refuse("has too few indices");
        const std::int64_t joint = indices[at + joint_at];
        const auto row = static_cast<std::size_t>(indices[at + weight_at]);
        if (joint >= unbound || row >= weights.rows()) list.refuse("has an index that is out of range");
        const double weight = weights.numbers[row * weights.columns];
        if (weight != 0)
          shape.influences.push_back({v, joint < 0 ? unbound : static_cast<Index>(joint), weight});
      }
      if (shape.influences.size() == before) shape.influences.push_back({v, unbound, 1});
    }
  }

  void warn_of_unused_meshes() {
    std::size_t unused = 0;
    for (const Xml& geometry : file_.root().descendants("geometry"))
      unused += used_.contains(geometry) ? 0 : 1;
    if (unused > 0)
      scene_.warn_of_unplaced(scene_.path, counted(unused, "geometry", "geometries"), used_.empty());
  }

  Scene& scene_;
  ColladaFile file_;
  ColladaMaterials materials_;
  Xml visual_;
  double metres_ = 1;
  std::vector<Xml> found_;
  std::set<Xml> used_;
  std::map<Xml, Index> nodes_;
  std::map<std::pair<Xml, std::string>, Index> shapes_;
};

}  // namespace

void read_collada(const std::string& text, Scene& scene, const Zip* archive, const std::string& entry) {
  ColladaReader(text, scene, archive, entry).read();
}

}  // namespace seamline
