#include "io/scene/fbx/geometry.h"

#include <numeric>

#include <seamline/geometry/base/text.hpp>

namespace seamline {
namespace {

/// The last index of a polygon or a line is stored as -1 - index.
double vertex_of(double index) { return index < 0 ? -1 - index : index; }

bool is_by_vertex(std::string_view mapping) {
  return mapping == "ByVertice" || mapping == "ByVertex" || mapping == "ByControlPoint";
}

/// Texture coordinates, colours or normals.
struct Layer {
  Table table;
  std::vector<Index> rows;  ///< Per corner, or empty. A row may be `none`.

  template <std::size_t N>
  std::optional<Vec<N>> at(Index corner) const {
    return table.row<N>(rows.empty() ? none : rows[corner]);
  }
};

class PolygonReader {
 public:
  PolygonReader(const FbxRecord& geometry, Scene& scene) : geometry_(geometry), scene_(scene) {}

  Shape read(const FbxRecords& slots, FbxMaterials& materials) {
    read_polygons();
    Shape shape;
    shape.mesh.positions = bare_.positions;
    if (bare_.ends.empty()) return shape;
    const Layer colours = layer(geometry_["LayerElementColor"], "Colors", "ColorIndex", 4);
    const Layer normals =
        scene_.verbatim ? layer(geometry_["LayerElementNormal"], "Normals", "NormalsIndex", 3) : Layer();
    std::vector<FaceCorner> ring;
    for (const auto& [slot, polygons] : by_material(slots.size())) {
      const Look look = slot != none ? materials.look(*slots[slot]) : Look();
      const Layer& uv = uv_set(look.uv_set);
      for (const Index p : polygons) {
        ring.clear();
        for (Index c = bare_.begin(p); c < bare_.ends[p]; ++c)
          ring.push_back({bare_.corners[c], uv.at<2>(c), colours.at<4>(c), normals.at<3>(c)});
        scene_.add_face(shape, ring, look);
      }
    }
    return shape;
  }

 private:
  void read_polygons() {
    bare_.positions = points_in(geometry_["Vertices"]);
    const FbxRecord& list = geometry_["PolygonVertexIndex"];
    const std::vector<double> indices = list.numbers();
    if (!indices.empty() && indices.back() >= 0) list.refuse("ends within a polygon");
    if (!list && !bare_.positions.empty())
      scene_.warn(geometry_.place() + ": a mesh has vertices but no polygons");
    for (const double index : indices) {
      bare_.corners.push_back(checked_vertex(vertex_of(index), bare_, list));
      if (index < 0) bare_.close_polygon();
    }
    scene_.count(bare_.positions.size(), std::max(bare_.ends.size(), indices.size() / 3), geometry_.place());
    const std::vector<double> holes = geometry_["LayerElementHole"]["Hole"].numbers();
    if (std::any_of(holes.begin(), holes.end(), [](double hole) { return hole != 0; }))
      geometry_.refuse("has faces that are marked as holes, which is not supported; triangulate it");
  }

  /// The polygons of each of so many material slots, and of `none`, in the order of first use.
  std::vector<std::pair<Index, std::vector<Index>>> by_material(std::size_t slots) {
    const FbxRecord& element = geometry_["LayerElementMaterial"];
    std::vector<double> chosen = element["Materials"].numbers(true);
    const std::string_view mapping = element["MappingInformationType"].text(0);
    if (!chosen.empty() && mapping != "ByPolygon") {
      if (mapping != "AllSame") warn_of_unmapped(element, chosen.size());
      chosen = std::vector(bare_.ends.size(), mapping == "AllSame" ? chosen[0] : -1);
    }
    chosen.resize(bare_.ends.size(), 0);  // Where the file says nothing, the first material holds.
    std::vector<std::pair<Index, std::vector<Index>>> all;
    std::map<Index, std::size_t> places;
    for (Index p = 0; p < chosen.size(); ++p) {
      const bool has_one = chosen[p] >= 0 && chosen[p] < static_cast<double>(slots);
      const auto [known, fresh] =
          places.try_emplace(has_one ? static_cast<Index>(chosen[p]) : none, all.size());
      if (fresh) all.push_back({known->first, {}});
      all[known->second].second.push_back(p);
    }
    return all;
  }

  /// The texture coordinates of that name, or else the first.
  const Layer& uv_set(std::string_view name) {
    FbxRecords sets;
    std::size_t kept = 0;
    for (const FbxRecord& child : geometry_.children) {
      if (child.name != "LayerElementUV") continue;
      if (!name.empty() && child["Name"].text(0) == name) kept = sets.size();
      sets.push_back(&child);
    }
    if (sets.size() > 1)
      scene_.warn(
          fmt::format("{}: of several sets of texture coordinates, set {} is kept", scene_.path, kept + 1));
    const auto [known, fresh] = uv_sets_.try_emplace(kept);
    if (fresh && !sets.empty()) known->second = layer(*sets[kept], "UV", "UVIndex", 2);
    return known->second;
  }

  /// The entry of a layer that each corner takes. Empty if the mapping is unknown.
  std::vector<Index> entries_by(std::string_view mapping) const {
    if (is_by_vertex(mapping)) return bare_.corners;
    std::vector<Index> entries;
    if (mapping == "AllSame" || mapping == "ByPolygonVertex") entries.resize(bare_.corners.size());
    if (mapping == "ByPolygonVertex") std::iota(entries.begin(), entries.end(), 0);
    for (Index p = 0; mapping == "ByPolygon" && p < bare_.ends.size(); ++p) entries.resize(bare_.ends[p], p);
    return entries;
  }

  /// An entry is a row of the array `data`, or of the array `index`, which names such a row or has -1.
  Layer layer(const FbxRecord& element, const char* data, const char* index, std::size_t columns) {
    if (!element[data]) return {};
    const std::string_view mapping = element["MappingInformationType"].text(0);
    Layer own{{columns, element[data].numbers(true)}, entries_by(mapping)};
    const bool is_direct = element["ReferenceInformationType"].text(0) == "Direct" || !element[index];
    const std::vector<double> indices = is_direct ? std::vector<double>() : element[index].numbers(true);
    const std::size_t entries = is_direct ? own.table.rows() : indices.size();
    std::size_t needed = own.rows.empty() ? none : own.rows.back() + 1;
    if (is_by_vertex(mapping)) needed = bare_.positions.size();
    if (is_direct ? entries != needed : entries < needed) {  // Some exporters write too many indices.
      warn_of_unmapped(element, entries);
      return {};
    }
    if (is_direct) return own;
    for (Index& row : own.rows) {
      const double number = indices[row];
      if (!(number >= -1 && number < static_cast<double>(own.table.rows())))
        element[index].refuse(
            fmt::format("has the index {}, but only {}", number, counted(own.table.rows(), "row")));
      row = number < 0 ? none : static_cast<Index>(number);
    }
    return own;
  }

  void warn_of_unmapped(const FbxRecord& element, std::size_t entries) {
    scene_.warn(fmt::format("{}: left out {}, whose {} cannot be mapped {}", element.place(),
                            in_quotes(element.name), counted(entries, "entry", "entries"),
                            in_quotes(element["MappingInformationType"].text(0))));
  }

  const FbxRecord& geometry_;
  Scene& scene_;
  PolygonMesh bare_;  ///< The vertices and polygons in the file's order.
  std::map<std::size_t, Layer> uv_sets_;
};

}  // namespace

Shape read_fbx_mesh(const FbxRecord& geometry, const FbxRecords& slots, FbxMaterials& materials,
                    Scene& scene) {
  return PolygonReader(geometry, scene).read(slots, materials);
}

Shape read_fbx_lines(const FbxRecord& geometry) {
  Shape shape;
  PolygonMesh& mesh = shape.mesh;
  mesh.positions = points_in(geometry["Points"]);
  const FbxRecord& list = geometry["PointsIndex"];
  const std::vector<double> indices = list.numbers();
  for (std::size_t i = 1; i < indices.size(); ++i) {
    if (indices[i - 1] >= 0)
      mesh.lines.push_back(
          {checked_vertex(indices[i - 1], mesh, list), checked_vertex(vertex_of(indices[i]), mesh, list)});
  }
  return shape;
}

std::vector<Vec3> points_in(const FbxRecord& record) {
  const std::vector<double> numbers = record.numbers();
  if (numbers.size() % 3 != 0)
    record.refuse(fmt::format("has {}, which are not triples", counted(numbers.size(), "number")));
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < numbers.size(); i += 3) points.push_back(vec3(numbers, i));
  return points;
}

Index checked_vertex(double index, const PolygonMesh& mesh, const FbxRecord& owner) {
  if (!(index >= 0 && index < static_cast<double>(mesh.positions.size())))
    owner.refuse(fmt::format("has the index {}, but only {}", index,
                             counted(mesh.positions.size(), "vertex", "vertices")));
  return static_cast<Index>(index);
}

}  // namespace seamline
