#include "base/files.h"
#include "base/units.h"
#include "common/adapter.h"
#include "geometry/defects.h"
#include "io/mesh/obj_reader.h"

namespace seamline {
namespace {

/// Below this, fourth powers of lengths underflow.
constexpr double least_size = 1e-50;

void scale(LoadedMesh& mesh, const std::string& path, const Context& context) {
  const Vec3 extent = Mesh{mesh.positions, mesh.triangles, {}, {}}.bounds().size();
  const double longest = std::max({extent[0], extent[1], extent[2]});
  if (longest < least_size)
    throw Refused(path + ": the model has no size: all its vertices lie in one point");
  double factor = 1;
  for (const Unit& unit : length_units()) factor = unit.name == context.text("units") ? unit.factor : factor;
  if (context.has("size")) factor = context.number("size") / longest;
  if (factor != 1) {
    for (Vec3& position : mesh.positions) position = factor * position;
  }
  context.figure("size_mm", factor * longest);
}

void check_surface(const Surface& surface, const std::string& path, const Context& context) {
  const Mesh mesh = mesh_of(surface);
  Index face = 0;
  while (face < mesh.triangles.size() && mesh.area(face) == 0) ++face;
  if (face == mesh.triangles.size()) throw Refused(path + ": no face has any area");

  const EdgeDefects defects = find_edge_defects(mesh);
  const auto warn = [&](const std::vector<Index>& sides, const char* fault) {
    if (sides.empty()) return;
    context.warn(fmt::format("{}: faces are not joined at {} where {}; the first is {}", path,
                             counted(sides.size(), "edge"), fault, locate_edge(mesh, sides[0])));
  };
  warn(defects.crowded, "more than two meet");
  warn(defects.reversed, "they disagree about the outside, so some pieces may be mirrored");
  if (const std::vector<Index> parts = find_inside_out(mesh); !parts.empty()) {
    context.warn(
        fmt::format("{}: the faces of {} point inwards, so the pieces show the inside; the first has face {}",
                    path, counted(parts.size(), "closed part"), face_number(surface, parts[0])));
  }
}

class ReadMesh : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Reads a mesh from a Wavefront OBJ file.\nPolygons become triangles, and the model is scaled about "
        "the origin to millimetres.");
    d.file("path", Declaration::required, "The file.");
    std::vector<std::string> units;
    for (const Unit& unit : length_units()) units.emplace_back(unit.name);
    d.choice("units", join(units, " ").c_str(), Declaration::optional,
             "What the file's numbers mean. Unset: millimetres.");
    d.length("size", Declaration::optional, "The longest side of the bounding box. It overrules the units.")
        .min("1e-9mm")
        .max("1e12mm");
    d.output(Stage::mesh);
  }

  Surface run(const Context& context) const override {
    const std::string path = context.text("path");
    LoadedMesh mesh = parse_obj(read_text(path), path);
    warn_of(context, mesh.warnings);
    scale(mesh, path, context);
    context.figure("vertices", static_cast<double>(mesh.positions.size()));
    context.figure("faces", static_cast<double>(mesh.triangles.size()));
    std::vector<Index> numbers(mesh.positions.size());
    std::iota(numbers.begin(), numbers.end(), 1);
    Surface surface = context.surface(std::move(mesh.positions), std::move(mesh.triangles))
                          .with(arrays::source_vertex, std::move(numbers))
                          .with(arrays::source_face, std::move(mesh.source_faces));
    check_surface(surface, path, context);
    return surface;
  }
};

SEAMLINE_NODE(ReadMesh, "read.mesh");

}  // namespace
}  // namespace seamline
