#include "io/scene/collada/faces.h"

#include <seamline/geometry/base/text.hpp>
#include "io/scene/collada/polygons.h"

namespace seamline {
namespace {

bool is_primitive(std::string_view name) {
  return name == "triangles" || name == "polylist" || name == "polygons" || name == "tristrips" ||
         name == "trifans" || name == "lines" || name == "linestrips";
}

class FaceReader {
 public:
  FaceReader(const ColladaFile& file, const Xml& mesh, Shape& shape, Scene& scene)
      : file_(file), vertices_(mesh["vertices"]), shape_(shape), scene_(scene) {}

  void add(const Xml& primitive, const Look& look) {
    const std::vector<Vec3>& positions = shape_.mesh.positions;
    const Xml vertex = input_of(primitive, "VERTEX");
    if (!vertex) primitive.refuse("has no input VERTEX");
    const Channels channels{
        Channel{file_.source(vertices_, "POSITION"), vertex.whole("offset", 0), positions.size()},
        channel(primitive, "TEXCOORD", look.uv_set, 2), channel(primitive, "COLOR", "", 3),
        scene_.verbatim ? channel(primitive, "NORMAL", "", 3) : Channel()};
    const auto polygons = polygons_of(primitive, channels, positions);
    scene_.count(0, polygons.size(), primitive.place());
    const Table& uv = tables_[{channels[1].source, 2}];
    const Table& colours = tables_[{channels[2].source, 3}];
    const Table& normals = tables_[{channels[3].source, 3}];
    std::vector<FaceCorner> ring;
    for (const std::vector<CornerRows>& polygon : polygons) {
      ring.clear();
      for (const CornerRows& rows : polygon)
        ring.push_back({rows[0], uv.row<2>(rows[1]), colours.row<4>(rows[2]), normals.row<3>(rows[3])});
      scene_.add_face(shape_, ring, look);
    }
  }

 private:
  /// The input of that set, or else the first. It may be one for each corner or for each vertex.
  Channel channel(const Xml& primitive, std::string_view semantic, std::string_view set,
                  std::size_t least_columns) {
    Xml chosen = input_of(primitive, semantic);
    for (const Xml& input : primitive.children("input")) {
      if (input.attribute("semantic") == semantic && !set.empty() && input.attribute("set") == set)
        chosen = input;
    }
    const std::size_t offset = (chosen ? chosen : input_of(primitive, "VERTEX")).whole("offset", 0);
    if (!chosen) chosen = input_of(vertices_, semantic);
    if (!chosen) return {};
    const Xml source = file_.follow(chosen, "source", "source");
    const auto [known, fresh] = tables_.try_emplace({source, least_columns});
    try {
      if (fresh) known->second = file_.table(source, least_columns);
    } catch (const Refused& fault) {  // The shape is still good.
      scene_.warn(fmt::format("{}, so that {} input is left out", fault.what(), semantic));
    }
    return known->second.rows() > 0 ? Channel{source, offset, known->second.rows()} : Channel();
  }

  const ColladaFile& file_;
  Xml vertices_;
  Shape& shape_;
  Scene& scene_;
  std::map<std::pair<Xml, std::size_t>, Table> tables_;  ///< By their source and their least columns.
};

}  // namespace

void read_collada_faces(const ColladaFile& file, const Xml& mesh, const Xml& instance,
                        ColladaMaterials& materials, Shape& shape, Scene& scene) {
  FaceReader reader(file, mesh, shape, scene);
  for (const Xml& child : mesh.children()) {
    if (is_primitive(child.name())) {
      const bool is_empty = child.whole("count", 0) == 0 && child["p"].text().empty() && !child["ph"];
      if (!is_empty) reader.add(child, materials.look(instance, child));
    } else if (child.name() != "source" && child.name() != "vertices" && child.name() != "extra") {
      scene.warn(
          fmt::format("{}: left out {}, which is no part of a mesh", child.place(), in_quotes(child.name())));
    }
  }
}

}  // namespace seamline
