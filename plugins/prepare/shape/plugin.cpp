#include <seamline/geometry/shape/symmetry.hpp>
#include "common/adapter.h"
#include "prepare/shape/mirror.h"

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

SEAMLINE_NODE(Symmetry, "prepare.symmetry");

}  // namespace
}  // namespace seamline::shape
