// 3MF, with its extensions for materials and production.
#include <map>

#include <seamline/geometry/base/text.hpp>
#include "io/import/encodings.h"
#include "io/import/tiling.h"
#include "io/scene/formats.h"
#include "io/scene/xml.h"
#include "io/scene/zip.h"

namespace seamline {
namespace {

double unit_of(const Xml& model) {
  constexpr std::array<std::pair<std::string_view, double>, 7> units{{{"", 1},
                                                                      {"micron", 1e-3},
                                                                      {"millimeter", 1},
                                                                      {"centimeter", 10},
                                                                      {"inch", 25.4},
                                                                      {"foot", 304.8},
                                                                      {"meter", 1e3}}};
  for (const auto& [name, millimetres] : units) {
    if (name == model.attribute("unit")) return millimetres;
  }
  model.refuse("has the unknown unit " + in_quotes(model.attribute("unit")));
}

void check_extensions(const Xml& model) {
  for (const std::string& prefix : split(model.attribute("requiredextensions"))) {
    const std::string_view name = model.attribute("xmlns:" + prefix);
    const auto is = [&](const char* word) { return name.find(word) != std::string_view::npos; };
    if (!is("/material/") && !is("/production/2015"))
      model.refuse("needs an extension that is not supported: " + in_quotes(name.empty() ? prefix : name));
  }
}

Transform placement_of(const Xml& element) {
  const std::vector<double> m = element.numbers_in(element.attribute("transform"));
  if (m.empty()) return {};
  if (m.size() != 12)
    element.refuse(fmt::format("has a transform of {} instead of 12", counted(m.size(), "number")));
  return {{vec3(m), vec3(m, 3), vec3(m, 6)}, vec3(m, 9)};
}

Colour colour_of(const Xml& element, const char* attribute) {
  const std::string_view text = element.attribute(attribute);
  if (text.empty()) return white;
  const std::string bytes = from_hex(text.substr(1)).value_or("");
  if (text[0] != '#' || (bytes.size() != 3 && bytes.size() != 4))
    element.refuse(fmt::format("has the colour {} instead of #RRGGBB or #RRGGBBAA", in_quotes(text)));
  Colour colour = white;
  for (std::size_t i = 0; i < bytes.size(); ++i) colour[i] = static_cast<unsigned char>(bytes[i]) / 255.0;
  return colour;
}

/// What one entry of a property group gives a corner.
struct Property {
  Index material = none;
  std::optional<Colour> colour;
  std::optional<Vec2> uv;
};

/// One model file of the archive.
struct Part {
  Part(const Zip& archive, const std::string& entry)
      : file(decode_xml(archive.read(entry), archive.place(entry)), archive.place(entry)) {}

  XmlFile file;
  std::map<Index, Xml> resources;
  std::map<Index, std::vector<Property>> groups;
  std::map<Index, Index> textures;  ///< Their materials.
  std::map<Index, Index> nodes;
};

class PackageReader {
 public:
  PackageReader(const Zip& archive, Scene& scene) : archive_(archive), scene_(scene) {}

  void read(const std::string& entry) {
    Part& root = part(entry);
    scene_.whole.unit = unit_of(root.file.root());
    scene_.whole.up = {0, 0, 1};
    for (const Xml& item : root.file.root().required("build").children("item")) add_instance(root, item, 0);
    while (!waiting_.empty()) {
      const auto [owner, object, node] = waiting_.back();
      waiting_.pop_back();
      fill(*owner, object, node);
    }
    warn_of_modifiers(entry);
    warn_of_unused_objects(entry);
  }

 private:
  /// Slicers store volumes that only steer the printing as ordinary meshes, and mark them in files of their
  /// own.
  void warn_of_modifiers(const std::string& entry) {
    for (const char* name : {"Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"}) {
      const std::string settings = archive_.has(name) ? archive_.read(name) : "";
      for (const char* mark : {"ParameterModifier", "NegativeVolume", "SupportBlocker", "SupportEnforcer",
                               "modifier_part", "negative_part", "support_blocker", "support_enforcer"}) {
        if (settings.find(mark) != std::string::npos)
          scene_.warn(
              archive_.place(entry) +
              ": a slicer's modifiers and negative volumes are not applied, and may be read as parts");
      }
    }
  }

  void warn_of_unused_objects(const std::string& entry) {
    std::size_t unused = 0;
    for (const auto& [name, own] : parts_) {
      for (const auto& [id, object] : own.resources)
        unused += object["mesh"] && !own.nodes.contains(id) ? 1 : 0;
    }
    if (unused > 0)
      scene_.warn_of_unplaced(archive_.place(entry), counted(unused, "object"), scene_.nodes.size() == 1);
  }

  Part& part(const std::string& entry) {
    const auto [found, fresh] = parts_.try_emplace(lower_case(join(split(entry, "/"), "/")), archive_, entry);
    Part& own = found->second;
    if (!fresh) return own;
    const Xml model = own.file.root();
    if (model.name() != "model") model.refuse("is not a 3MF <model>");
    check_extensions(model);
    for (const Xml& resource : model["resources"].children()) {
      if (!resource.attribute("id").empty() && !own.resources.emplace(resource.whole("id"), resource).second)
        resource.refuse("has the id of an earlier resource");
    }
    return own;
  }

  static Xml resource(const Part& owner, Index id, const Xml& user) {
    const auto found = owner.resources.find(id);
    if (found == owner.resources.end())
      user.refuse(fmt::format("refers to resource {}, which is not there", id));
    return found->second;
  }

  void add_instance(Part& from, const Xml& instance, Index parent) {
    const std::string entry(instance.attribute("path"));
    Part& owner = entry.empty() ? from : part(entry);
    const Index id = instance.whole("objectid");
    const Xml object = resource(owner, id, instance);
    if (object.name() != "object")
      instance.refuse(fmt::format("refers to resource {}, which is no object", id));
    const auto [known, fresh] = owner.nodes.try_emplace(id);
    if (fresh) {
      known->second = scene_.add_node({std::string(object.attribute("name"))});
      waiting_.emplace_back(&owner, object, known->second);
    }
    const double ratio = unit_of(owner.file.root()) / unit_of(from.file.root());
    scene_.add_node({parent == 0 ? fmt::format("object-{}", id) : "",
                     placement_of(instance) * scaling({ratio, ratio, ratio}),
                     {known->second}},
                    parent);
  }

  void fill(Part& owner, const Xml& object, Index node) {
    if (const std::string_view type = object.attribute("type"); type.ends_with("support") || type == "other")
      return scene_.warn(
          fmt::format("{}: left out an object of the type {}", object.place(), in_quotes(type)));
    if (!object["mesh"] && !object["components"]) object.refuse("has neither a <mesh> nor <components>");
    for (const Xml& component : object["components"].children("component"))
      add_instance(owner, component, node);
    if (object["mesh"]) scene_.nodes[node].shapes.push_back(scene_.add_shape(read_mesh(owner, object)));
  }

  Shape read_mesh(Part& owner, const Xml& object) {
    Shape shape;
    std::vector<Vec3>& positions = shape.mesh.positions;
    if (const Xml beams = object["mesh"]["beamlattice"])
      scene_.warn(beams.place() + ": left out a lattice of beams");
    for (const Xml& vertex : object["mesh"]["vertices"].children("vertex"))
      positions.push_back({vertex.number("x"), vertex.number("y"), vertex.number("z")});
    const Index usual_group = object.whole("pid", none);
    const Index usual_entry = object.whole("pindex", 0);
    for (const Xml& triangle : object["mesh"]["triangles"].children("triangle")) {
      const Index first = triangle.whole("p1", none);
      const Index id = first == none ? usual_group : triangle.whole("pid", usual_group);
      const Index entry = first == none ? usual_entry : first;
      const bool is_painted = id != none && !group(owner, id, triangle).empty();
      std::array<FaceCorner, 3> ring{};
      Look look;
      for (std::size_t k = 0; k < 3; ++k) {
        const char* name = std::array{"v1", "v2", "v3"}[k];
        const Index vertex = triangle.whole(name);
        if (vertex >= positions.size()) {
          triangle.refuse(fmt::format("has {}={}, but there are {}", name, vertex,
                                      counted(positions.size(), "vertex", "vertices")));
        }
        ring[k].vertex = vertex;
        if (!is_painted) continue;
        const Index own = triangle.whole(std::array{"p1", "p2", "p3"}[k], entry);
        const Property& property = entry_of(group(owner, id, triangle), own, triangle);
        ring[k] = {vertex, property.uv, property.colour};
        if (k == 0) look.material = property.material;
      }
      scene_.add_face(shape, ring, look);
    }
    return shape;
  }

  static const Property& entry_of(const std::vector<Property>& group, double index, const Xml& user) {
    if (index < 0 || index >= static_cast<double>(group.size()))
      user.refuse(fmt::format("refers to property {} of a group of {}", index, group.size()));
    return group[static_cast<std::size_t>(index)];
  }

  /// Empty if the group is of no use.
  const std::vector<Property>& group(Part& owner, Index id, const Xml& user) {
    const auto [known, fresh] = owner.groups.try_emplace(id);
    std::vector<Property>& all = known->second;
    if (!fresh) return all;
    const auto found = owner.resources.find(id);
    const Xml element = found != owner.resources.end() ? found->second : Xml();
    for (const Xml& base : element.children("base"))
      all.push_back(
          {scene_.add_material({std::string(base.attribute("name")), colour_of(base, "displaycolor")})});
    for (const Xml& entry : element.children("color")) all.push_back({.colour = colour_of(entry, "color")});
    for (const Xml& entry : element.children("tex2coord")) {
      all.push_back({texture(owner, element), {}, Vec2{entry.number("u"), entry.number("v")}});
      check_tiling(resource(owner, element.whole("texid"), element), *all.back().uv);
    }
    if (element.name() == "multiproperties") all = layered(owner, element);
    if (all.empty())
      scene_.warn(
          fmt::format("{}: left out the colours of group {}, which is missing or of an unsupported kind",
                      user.place(), id));
    return all;
  }

  /// Each layer covers what it has of those below.
  std::vector<Property> layered(Part& owner, const Xml& element) {
    scene_.warn(element.place() + ": layers of properties are not blended, so the colours may differ");
    const std::vector<double> ids = element.numbers_in(element.attribute("pids"));
    std::vector<Property> all;
    for (const Xml& entry : element.children("multi")) {
      std::vector<double> indices = entry.numbers_in(entry.attribute("pindices"));
      indices.resize(ids.size());
      Property& sum = all.emplace_back();
      for (std::size_t i = 0; i < ids.size(); ++i) {
        const auto id = static_cast<Index>(std::clamp<double>(ids[i], 0, none));
        if (resource(owner, id, element).name() == element.name())
          element.refuse("has a layer of its own kind");
        const std::vector<Property>& layer = group(owner, id, element);
        if (layer.empty()) continue;
        const Property& own = entry_of(layer, indices[i], entry);
        if (own.material != none) sum.material = own.material;
        if (own.colour) sum.colour = own.colour;
        if (own.uv) sum.uv = own.uv;
      }
    }
    return all;
  }

  void check_tiling(const Xml& image, const Vec2& uv) {
    for (const int axis : {0, 1}) {
      const std::string_view style = image.attribute(axis == 0 ? "tilestyleu" : "tilestylev");
      if (!style.empty() && style != "wrap" && is_beyond_image(uv[axis]))
        scene_.warn(tiling_warning(image.place()));
    }
  }

  Index texture(Part& owner, const Xml& user) {
    const Index id = user.whole("texid");
    const auto [known, fresh] = owner.textures.try_emplace(id);
    if (!fresh) return known->second;
    const Xml element = resource(owner, id, user);
    const std::string_view entry = element.attribute("path");
    const std::string place = fmt::format("{}: the image {}", element.place(), in_quotes(entry));
    if (!archive_.has(entry)) scene_.warn(place + " is missing, so its faces have no texture");
    const Index image = archive_.has(entry) ? scene_.add_image(archive_.read(entry), place) : none;
    return known->second = scene_.add_material({fmt::format("texture-{}", id), white, image});
  }

  const Zip& archive_;
  Scene& scene_;
  std::map<std::string, Part> parts_;
  std::vector<std::tuple<Part*, Xml, Index>> waiting_;
};

}  // namespace

void read_3mf(const Zip& archive, const std::string& entry, Scene& scene) {
  PackageReader(archive, scene).read(entry);
}

}  // namespace seamline
