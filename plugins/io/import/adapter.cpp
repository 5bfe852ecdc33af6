#include "io/import/adapter.h"

#include <nlohmann/json.hpp>

#include <seamline/geometry/base/parallel.hpp>
#include <seamline/geometry/base/text.hpp>
#include "io/import/glow.h"
#include "io/import/verbatim.h"

namespace seamline {
namespace {

/// Below this, fourth powers of lengths underflow.
constexpr double least_size = 1e-50;

/// Returns the factor.
double scale(PolygonMesh& mesh, std::span<const Triangle> triangles, const Context& context) {
  const std::string path = context.text("path");
  const Vec3 extent = Mesh{mesh.positions, triangles, {}, {}}.bounds().size();
  const double longest = std::max({extent[0], extent[1], extent[2]});
  if (longest < least_size)
    throw Refused(path + ": the model has no size: all its vertices lie in one point");
  double factor = mesh.unit;
  for (const Unit& unit : length_units()) factor = unit.name == context.text("units") ? unit.factor : factor;
  if (context.has("size")) factor = context.number("size") / longest;
  if (factor != 1) {
    for (Vec3& position : mesh.positions) position = factor * position;
  }
  context.figure("size_mm", factor * longest);
  context.figure("mm_per_unit", factor);
  return factor;
}

void report_polygons(Triangulated& split, double factor, const Context& context) {
  const auto report = [&](const char* key, Findings& findings, const char* kind, const char* message,
                          bool warns) {
    for (Spot& spot : findings.spots) spot.at = factor * spot.at;
    const std::string where = report_findings(context, key, findings);
    if (where.empty()) return;
    const std::string text = fmt::format(fmt::runtime(message), counted(findings.count, kind), where);
    warns ? context.warn(text) : context.note(text);
  };
  report("dropped_collapsed_faces", split.collapsed, "face", "dropped {} without three different vertices{}",
         true);
  report("concave_polygons", split.concave, "concave polygon", "triangulated {} within the outline{}", false);
  report("twisted_polygons", split.twisted, "twisted polygon", "folded {} along diagonals{}", false);
  report("crossed_polygons", split.crossed, "self-crossing polygon",
         "the triangles of {} lie on each other{}", true);
}

template <class Row>
std::vector<Row> per_corner(const std::vector<Row>& rows, const Triangulated& split) {
  std::vector<Row> picked(3 * split.corners.size());
  parallel_each(picked.size(), [&](Index side) { picked[side] = rows[tail(split.corners, side)]; });
  return picked;
}

std::vector<Index> per_face(const std::vector<Index>& rows, const Triangulated& split) {
  std::vector<Index> picked(split.polygons.size());
  parallel_each(picked.size(), [&](std::size_t f) { picked[f] = rows[split.polygons[f]]; });
  return picked;
}

void append_name(std::vector<std::uint8_t>& bytes, std::string_view name) {
  name = name.substr(0, name.find('\0'));
  bytes.insert(bytes.end(), name.begin(), name.end());
  bytes.push_back(0);
}

Surface with_materials(const Surface& surface, const PolygonMesh& mesh, const Triangulated& split,
                       const std::string& path) {
  constexpr std::size_t max_image_bytes = std::numeric_limits<std::int32_t>::max();
  std::vector<std::uint8_t> bytes;
  std::vector<std::array<Index, 2>> places;
  for (const std::string& image : mesh.images) {
    if (bytes.size() + image.size() > max_image_bytes)
      throw Refused(path + ": its images are beyond the limit of 2 GiB");
    places.push_back({static_cast<Index>(bytes.size()), static_cast<Index>(bytes.size() + image.size())});
    bytes.insert(bytes.end(), image.begin(), image.end());
  }
  std::vector<std::uint8_t> names;
  std::vector<Colour> colours;
  std::vector<std::array<Index, 2>> images;
  std::vector<double> cutoffs;
  for (const Material& material : mesh.materials) {
    cutoffs.push_back(material.cutoff);
    append_name(names, material.name);
    colours.push_back(material.colour);
    images.push_back(material.image != none ? places[material.image] : std::array<Index, 2>{});
  }
  Surface coloured = surface.with(arrays::material_names, std::move(names))
                         .with(arrays::material_colour, std::move(colours))
                         .with(arrays::source_material, per_face(mesh.face_materials, split));
  if (std::ranges::any_of(cutoffs, [](double cutoff) { return cutoff >= 0; }))
    coloured = coloured.with(arrays::material_cutoff, std::move(cutoffs));
  if (bytes.empty()) return coloured;
  return coloured.with(arrays::source_images, std::move(bytes))
      .with(arrays::material_image, std::move(images));
}

/// By vertex numbers. A line may have vertices of its own, at the places of the faces' vertices.
std::vector<std::array<Index, 2>> numbered_lines(const PolygonMesh& mesh, const Mesh& faces) {
  std::vector<bool> used(faces.positions.size());
  for (const Triangle& t : faces.triangles) used[t[0]] = used[t[1]] = used[t[2]] = true;
  std::map<Vec3, Index> at;
  for (const auto& line : mesh.lines) {
    for (const Index v : line) {
      if (!used[v]) at[faces.positions[v]] = v;
    }
  }
  for (Index v = 0; v < used.size() && !at.empty(); ++v) {
    const auto found = used[v] ? at.find(faces.positions[v]) : at.end();
    if (found != at.end() && !used[found->second]) found->second = v;
  }
  std::vector<std::array<Index, 2>> lines = mesh.lines;
  for (auto& line : lines) {
    for (Index& v : line) v = 1 + (used[v] ? v : at[faces.positions[v]]);
  }
  return lines;
}

Surface with_looks(Surface surface, const PolygonMesh& mesh, const Triangulated& split,
                   const std::string& path) {
  if (!mesh.uv.empty()) surface = surface.with(arrays::source_uv, per_corner(mesh.uv, split));
  if (!mesh.colours.empty()) surface = surface.with(arrays::source_colour, per_corner(mesh.colours, split));
  if (!mesh.face_materials.empty()) surface = with_materials(surface, mesh, split, path);
  if (!mesh.face_groups.empty()) {
    std::vector<std::uint8_t> names;
    for (const std::string& name : mesh.groups) append_name(names, name);
    surface = surface.with(arrays::group_names, std::move(names))
                  .with(arrays::source_group, per_face(mesh.face_groups, split));
  }
  if (!mesh.face_objects.empty()) {
    std::vector<std::uint8_t> names;
    std::vector<std::array<Index, 2>> tree;
    for (const NamedObject& object : mesh.objects) {
      append_name(names, object.name);
      tree.push_back({object.parent, static_cast<Index>(object.kind)});
    }
    surface = surface.with(objects::names, std::move(names))
                  .with(objects::tree, std::move(tree))
                  .with(objects::of_face, per_face(mesh.face_objects, split));
  }
  if (mesh.lines.empty()) return surface;
  return surface.with(arrays::source_line,
                      numbered_lines(mesh, {surface.positions(), surface.triangles(), {}, {}}));
}

Surface with_polygons(const Surface& surface, PolygonMesh& mesh, Triangulated& split) {
  if (split.corners.size() == mesh.ends.size() && mesh.corners.size() == 3 * mesh.ends.size() &&
      split.collapsed.count == 0)
    return surface;
  std::vector<std::array<Index, 3>> polygons;
  for (std::size_t p = 0; p < mesh.ends.size(); ++p) {
    polygons.push_back({mesh.ends[p], mesh.face_groups.empty() ? none : mesh.face_groups[p],
                        mesh.face_materials.empty() ? none : mesh.face_materials[p]});
  }
  return surface.with(arrays::source_polygons, std::move(polygons))
      .with(arrays::polygon_vertices, std::move(mesh.corners))
      .with(arrays::polygon_triangles, std::move(split.corners));
}

/// Takes the arrays out of `mesh` and `split`.
Surface with_verbatim(const Surface& surface, PolygonMesh& mesh, Triangulated& split,
                      const Context& context) {
  if (!mesh.left_out.empty())
    context.warn(fmt::format("{}: left out its {}", context.text("path"), join(mesh.left_out, ", ")));
  std::vector<std::uint8_t> statements;
  std::vector<Index> places;
  for (const auto& [polygon, text] : mesh.statements) {
    append_name(statements, text);
    places.push_back(polygon);
  }
  std::vector<std::uint8_t> mtl;
  std::vector<std::uint8_t> gltf;
  for (const Material& material : mesh.materials) {
    append_name(mtl, material.mtl);
    append_name(gltf, material.gltf);
  }
  return with_polygons(surface, mesh, split)
      .with(arrays::source_unit, {context.has("size") || context.has("units") ? 1 : mesh.unit})
      .with(arrays::source_normals, std::move(mesh.normals))
      .with(arrays::polygon_normals, std::move(mesh.normal_rows))
      .with(verbatim::statements, std::move(statements))
      .with(verbatim::statement_places, std::move(places))
      .with(verbatim::mtl, std::move(mtl))
      .with(verbatim::gltf, std::move(gltf));
}

}  // namespace

void declare_reader(Declaration& d) {
  d.file("path", Declaration::required, "The file.");
  std::vector<std::string> units;
  for (const Unit& unit : length_units()) units.emplace_back(unit.name);
  d.choice("units", join(units, " ").c_str(), Declaration::optional,
           "What the file's numbers mean. Unset: what the format says, or else millimetres.");
  d.length("size", Declaration::optional, "The longest side of the bounding box. It overrules the units.")
      .min("1e-9mm")
      .max("1e12mm");
  d.choice(
      "up", "x y z", Declaration::optional,
      "The axis that points up in pictures of the model. Unset: what the format says. It moves nothing.");
  d.boolean("verbatim", "false",
            "Also keep the file's polygons, normals and own numbers, for write.atlas and write.glb. Polygons "
            "become fans wherever they can.");
  d.output(Stage::mesh);
}

Surface import_surface(PolygonMesh mesh, const Context& context) {
  const std::string path = context.text("path");
  const bool is_verbatim = context.boolean("verbatim");
  if (!is_verbatim) add_glow_to_colours(mesh, path);
  warn_of(context, mesh.warnings);
  if (!mesh.companions.empty()) {
    using Json = nlohmann::json;
    context.detail("seamline.read",
                   Json(mesh.companions).dump(-1, ' ', false, Json::error_handler_t::replace));
  }
  Triangulated split = triangulate(mesh, path, is_verbatim);
  std::vector<Triangle> triangles = vertices_of(split, mesh);
  if (!is_verbatim) mesh.corners = std::vector<Index>();
  report_polygons(split, scale(mesh, triangles, context), context);
  const Mesh bare{mesh.positions, triangles, {}, {}};
  Index face = 0;
  while (face < triangles.size() && bare.area(face) == 0) ++face;
  if (face == triangles.size()) throw Refused(path + ": no face has any area");

  context.figure("vertices", static_cast<double>(mesh.positions.size()));
  context.figure("faces", static_cast<double>(triangles.size()));
  context.figure("polygons", static_cast<double>(mesh.ends.size()));
  std::vector<Index> numbers(mesh.positions.size());
  std::iota(numbers.begin(), numbers.end(), 1);
  Surface surface =
      with_looks(context.surface(std::move(mesh.positions), std::move(triangles)), mesh, split, path);
  if (is_verbatim) surface = with_verbatim(surface, mesh, split, context);
  if (context.has("up")) {
    mesh.up = {};
    mesh.up[chosen<std::size_t>(context, "up", "x y z")] = 1;
  }
  if (mesh.up != Vec3{}) surface = surface.with(arrays::up, {mesh.up});
  for (Index& polygon : split.polygons) ++polygon;
  return surface.with(arrays::source_vertex, std::move(numbers))
      .with(arrays::source_face, std::move(split.polygons));
}

}  // namespace seamline
