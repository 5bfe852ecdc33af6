#include "common/adapter.h"
#include "prepare/shape/curves.h"
#include "prepare/shape/mirror.h"
#include "prepare/shape/segment.h"

namespace seamline::shape {
namespace {

bool has_area(const Mesh& mesh) {
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    if (mesh.area(face) > 0) return true;
  }
  return false;
}

class Symmetry : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Finds the mirror of a model that is symmetric, or nearly so, and sets the array mirror.\nOf equal "
        "planes it takes an upright one, and then one across a coordinate axis.");
    d.input("in", Stage::mesh, "The mesh.");
    d.choice("symmetry", "auto none", "auto",
             "none looks for no mirror, and drops the one that the mesh has.");
    d.output(Stage::mesh);
  }

  Surface run(const Context& context) const override {
    Surface in = context.input().without(arrays::mirror);
    const Mesh mesh = mesh_of(in);
    if (context.text("symmetry") == "none" || !has_area(mesh)) return in;
    const auto up = in.get(arrays::up);
    const std::optional<Mirror> found = find_mirror(mesh, {.up = up.empty() ? Vec3{} : up[0]});
    context.figure("matched_pct", found ? 100 * found->matched : 0);
    if (!found) return in;
    const auto& [normal, point] = found->plane;
    context.detail("plane", fmt::format(R"({{"normal": [{}], "point_mm": [{}], "exact": {}}})",
                                        fmt::join(normal, ", "), fmt::join(point, ", "), found->exact));
    const Motion mirror = mirror_in(normal, point);
    return in.with(arrays::mirror, {mirror.rows[0], mirror.rows[1], mirror.rows[2], point});
  }
};

class Segment : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Finds a model's body parts, such as trunk, head, ears and limbs, and sets the array segment.\nTheir "
        "borders are short loops at the necks, mirrored if the mesh has the array mirror.");
    d.input("in", Stage::mesh, "The mended mesh.");
    d.choice("along", "edges smooth", "edges",
             "The borders run along edges, or smoothly across the faces, which are split.");
    d.output(Stage::mesh);
  }

  Surface run(const Context& context) const override {
    Surface surface = context.input();
    SegmentOptions options;
    if (const auto rows = surface.get(arrays::mirror); !rows.empty())
      options.mirror = plane_of({{rows[0], rows[1], rows[2]}, rows[3]});
    std::vector<Index> parts = find_segments(mesh_of(surface), options);
    if (context.text("along") == "smooth") {
      Curved curved = along_curves(mesh_of(surface), parts);
      surface = surface.remeshed(curved.mesh);
      parts = std::move(curved.parts);
    }
    report(mesh_of(surface), parts, context);
    return surface.with(arrays::segment, std::move(parts));
  }

 private:
  static void report(const Mesh& mesh, std::span<const Index> parts, const Context& context) {
    constexpr std::size_t most_listed = 100;
    std::vector<double> shares(1 + *std::max_element(parts.begin(), parts.end()));
    context.figure("segments", static_cast<double>(shares.size()));
    if (!has_area(mesh)) return;
    const double total = surface_area(mesh);
    for (Index face = 0; face < parts.size(); ++face) shares[parts[face]] += 100 * mesh.area(face) / total;
    shares.resize(std::min(shares.size(), most_listed));
    context.detail("areas_pct", fmt::format("[{:.4g}]", fmt::join(shares, ", ")));
  }
};

SEAMLINE_NODE(Symmetry, "prepare.symmetry");
SEAMLINE_NODE(Segment, "prepare.segment");

}  // namespace
}  // namespace seamline::shape
