#include "io/scene/collada/faces.h"

#include <set>

#include <seamline/geometry/base/text.hpp>
#include "io/scene/assimp.h"
#include "io/scene/collada/polygons.h"

namespace seamline {
namespace {

bool is_primitive(std::string_view name) {
  return name == "triangles" || name == "polylist" || name == "polygons" || name == "tristrips" ||
         name == "trifans" || name == "lines" || name == "linestrips";
}

std::string source_xml(const std::string& id, const Table& table, std::string_view columns) {
  std::string numbers;
  for (std::size_t row = 0; row < table.rows; ++row) {
    for (std::size_t k = 0; k < columns.size(); ++k)
      numbers += fmt::format(
          "{} ", k < table.columns
                     ? static_cast<float>(std::clamp(table.numbers[row * table.columns + k], -1e30, 1e30))
                     : 1);
  }
  std::string parameters;
  for (const char name : columns) parameters += fmt::format(R"(<param name="{}" type="float"/>)", name);
  return fmt::format(
      R"(<source id="{0}"><float_array id="{0}a" count="{1}">{2}</float_array><technique_common>)"
      R"(<accessor source="#{0}a" count="{3}" stride="{4}">{5}</accessor></technique_common></source>)",
      id, table.rows * columns.size(), numbers, table.rows, columns.size(), parameters);
}

struct ColladaPart {
  Index shape;
  Xml primitive;
  std::size_t faces;
  bool painted;
};

class FaceReader {
 public:
  FaceReader(const ColladaFile& file, Scene& scene) : file_(file), scene_(scene) {}

  /// Each primitive becomes a geometry of its own, since Assimp mixes up those of a mesh whose instances
  /// differ in some materials.
  void hand_over(Index shape, const ColladaMesh& mesh, const Xml& primitive) {
    const std::vector<Vec3>& positions = scene_.shapes[shape].mesh.positions;
    const Xml vertex = input_of(primitive, "VERTEX");
    if (!vertex && primitive.whole("count", 0) == 0 && primitive["p"].text().empty()) return;
    if (!vertex) primitive.refuse("has no input VERTEX");
    const Xml binding = binding_of(mesh.instance, primitive);
    const Xml material =
        binding ? material_of(binding.attribute("target"), binding) : unbound_material(primitive);
    const Xml vertices = mesh.mesh["vertices"];
    const Channels channels{
        Channel{file_.source(vertices, "POSITION"), vertex.whole("offset", 0), positions.size()},
        channel(primitive, vertices, "TEXCOORD", uv_set(binding, material), "ST"),
        channel(primitive, vertices, "COLOR", "", "RGBA"),
        scene_.verbatim ? channel(primitive, vertices, "NORMAL", "", "XYZ") : Channel()};
    const Polylist list = polylist_of(primitive, channels, positions);
    if (list.faces == 0) return;
    check_counts(most_vertices_ = std::max(most_vertices_, positions.size()), faces_ += list.faces,
                 primitive.place());

    const std::size_t id = parts_.size();
    std::string inputs = fmt::format(R"(<input semantic="VERTEX" source="#v{}" offset="0"/>)", id);
    for (std::size_t k = 1, offset = 1; k < channels.size(); ++k) {
      if (channels[k].source) {
        inputs += fmt::format(R"(<input semantic="{}" source="#{}" offset="{}"/>)",
                              std::array{"TEXCOORD", "COLOR", "NORMAL"}[k - 1],
                              tables_.at({channels[k].source, std::array{"ST", "RGBA", "XYZ"}[k - 1]}).first,
                              offset++);
      }
    }
    geometries_ += fmt::format(
        R"(<geometry id="g{0}"><mesh><vertices id="v{0}"><input semantic="POSITION" source="#n"/>)"
        R"(</vertices><polylist count="{1}" material="~">{2}<vcount>{3}</vcount><p>{4}</p></polylist></mesh></geometry>)",
        id, list.faces, inputs, list.sizes, list.indices);
    nodes_ += fmt::format(
        R"(<node id="{0}"><instance_geometry url="#g{0}"><bind_material><technique_common>)"
        R"(<instance_material symbol="~" target="#{1}"/></technique_common></bind_material></instance_geometry></node>)",
        id, escaped(material.attribute("id")));
    parts_.push_back({shape, primitive, list.faces, static_cast<bool>(material)});
  }

  void take_back(const std::string& path, const std::function<Index(const Xml&)>& load_image) {
    if (parts_.empty()) return;
    const std::string text = file_of_parts();
    AssimpScene assimp(text, "dae", text.size(), scene_, path);
    // Having been given no images, Assimp makes up a name from the id.
    const auto find_image = [&](const std::string& name) {
      const std::string id = name.substr(0, name.rfind('.'));
      if (const Xml image = file_.find("image", id)) return load_image(image);
      scene_.warn(
          fmt::format("{}: it has no <image> {}, so some faces have no texture", path, in_quotes(id)));
      return none;
    };
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const ColladaPart& part = parts_[i];
      for (const aiMesh* mesh : assimp.meshes(i, part.faces, part.primitive.place() + ": a mesh"))
        assimp.add_faces(*mesh, none, part.painted ? assimp.look(*mesh, find_image) : Look(),
                         scene_.shapes[part.shape].mesh);
    }
  }

 private:
  static std::string escaped(std::string_view text) {
    std::string all;
    for (const char c : text)
      all += c == '&' || c == '<' || c == '"' ? fmt::format("&#{};", int{c}) : std::string(1, c);
    return all;
  }

  static Xml binding_of(const Xml& instance, const Xml& primitive) {
    const std::vector<Xml> all = instance["bind_material"].descendants("instance_material");
    for (const Xml& binding : all) {
      if (binding.attribute("symbol") == primitive.attribute("material")) return binding;
    }
    return {};
  }

  Xml effect_of(const Xml& material) const {
    return file_.find("effect", material["instance_effect"].attribute("url"));
  }

  /// Some exporters bind nothing, and give the material's id as the symbol.
  Xml unbound_material(const Xml& primitive) {
    const std::string_view id = primitive.attribute("material");
    return file_.find("material", id) ? material_of(id, primitive) : Xml();
  }

  Xml material_of(std::string_view id, const Xml& user) {
    const Xml material = file_.find("material", id);
    if (!effect_of(material)) {
      scene_.warn(
          fmt::format("{}: the material {} or its effect is not in the file", user.place(), in_quotes(id)));
      return {};
    }
    if (printed_.insert(material).second) materials_ += material.printed();
    if (printed_.insert(effect_of(material)).second) effects_ += effect_of(material).printed();
    return material;
  }

  /// The set of texture coordinates that the material's diffuse image is bound to, if that is said.
  std::string_view uv_set(const Xml& binding, const Xml& material) const {
    for (const Xml& diffuse : effect_of(material).descendants("diffuse")) {
      for (const Xml& input : binding.children("bind_vertex_input")) {
        if (input.attribute("semantic") == diffuse["texture"].attribute("texcoord"))
          return input.attribute("input_set");
      }
    }
    return "";
  }

  /// The input of that set, or else the first. It may be one for each corner or for each vertex.
  Channel channel(const Xml& primitive, const Xml& vertices, std::string_view semantic, std::string_view set,
                  std::string_view columns) {
    Xml chosen = input_of(primitive, semantic);
    for (const Xml& input : primitive.children("input")) {
      if (input.attribute("semantic") == semantic && !set.empty() && input.attribute("set") == set)
        chosen = input;
    }
    const std::size_t offset = (chosen ? chosen : input_of(primitive, "VERTEX")).whole("offset", 0);
    if (!chosen) chosen = input_of(vertices, semantic);
    if (!chosen) return {};
    const Xml source = file_.follow(chosen, "source", "source");
    const auto [known, fresh] = tables_.try_emplace({source, columns});
    if (fresh) {
      try {
        const Table table = file_.table(source, std::min<std::size_t>(columns.size(), 3));
        known->second = {fmt::format("s{}", tables_.size()), table.rows};
        sources_ += source_xml(known->second.first, table, columns);
      } catch (const Refused& fault) {  // The shape is still good.
        scene_.warn(fmt::format("{}, so that {} input is left out", fault.what(), semantic));
      }
    }
    return known->second.second > 0 ? Channel{source, offset, known->second.second} : Channel();
  }

  std::string file_of_parts() const {
    Table numbers{most_vertices_, 3};
    for (Index v = 0; v < most_vertices_; ++v) {
      for (const Index x : numbered_position(v)) numbers.numbers.push_back(x);
    }
    return fmt::format(
        R"(<?xml version="1.0"?><COLLADA version="{}"><library_effects>{}</library_effects>)"
        R"(<library_materials>{}</library_materials><library_geometries><geometry id="s"><mesh>{}{}</mesh></geometry>{})"
        R"(</library_geometries><library_visual_scenes><visual_scene id="all">{}</visual_scene></library_visual_scenes>)"
        R"(<scene><instance_visual_scene url="#all"/></scene></COLLADA>)",
        file_.root().attribute("version").starts_with("1.5") ? "1.5.0" : "1.4.1", effects_, materials_,
        source_xml("n", numbers, "XYZ"), sources_, geometries_, nodes_);
  }

  const ColladaFile& file_;
  Scene& scene_;
  std::vector<ColladaPart> parts_;
  std::set<Xml> printed_;
  std::map<std::pair<Xml, std::string_view>, std::pair<std::string, std::size_t>>
      tables_;  ///< Their ids and rows.
  std::string effects_, materials_, sources_, geometries_, nodes_;
  std::size_t most_vertices_ = 0;
  std::size_t faces_ = 0;
};

}  // namespace

void read_collada_faces(const ColladaFile& file, const std::vector<ColladaMesh>& meshes, Scene& scene,
                        const std::string& path, const std::function<Index(const Xml&)>& load_image) {
  FaceReader reader(file, scene);
  for (Index shape = 0; shape < meshes.size(); ++shape) {
    for (const Xml& child : meshes[shape].mesh.children()) {
      if (is_primitive(child.name())) {
        reader.hand_over(shape, meshes[shape], child);
      } else if (child.name() != "source" && child.name() != "vertices" && child.name() != "extra") {
        scene.warn(fmt::format("{}: left out {}, which is no part of a mesh", child.place(),
                               in_quotes(child.name())));
      }
    }
  }
  reader.take_back(path, load_image);
}

}  // namespace seamline
