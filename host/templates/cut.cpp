// A cut generator to start from. It divides the model like an orange, around the z axis.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <seamline/sdk.hpp>

namespace {

using seamline::Index;
namespace arrays = seamline::arrays;

class MyCutter : public seamline::CutGenerator {
 public:
  void declare(seamline::Declaration& declaration) const override {
    declaration.help("Cuts the model into wedges around an upright axis through its middle.");
    declaration.integer("wedges", "6", "How many.").min("2").max("1000");
  }

  /// Returns the surface with `seam`: row 3f + k is the side of face f from its corner k to the next.
  seamline::Surface cut(const seamline::Surface& mesh, const seamline::Context& context) const override {
    const auto positions = mesh.positions();
    const auto triangles = mesh.triangles();
    std::vector<seamline::Vec2> centres(triangles.size());
    seamline::Vec2 middle{};
    for (std::size_t f = 0; f < triangles.size(); ++f) {
      for (const int axis : {0, 1}) {
        for (const Index vertex : triangles[f]) centres[f][axis] += positions[vertex][axis] / 3;
        middle[axis] += centres[f][axis] / static_cast<double>(triangles.size());
      }
    }
    const double step = 2 * std::numbers::pi / context.number("wedges");
    const auto wedge_of = [&](std::size_t f) {
      return std::floor(
          (std::numbers::pi + std::atan2(centres[f][1] - middle[1], centres[f][0] - middle[0])) / step);
    };
    context.progress(0.5);  // In long work, call this ten times a second: it also answers Ctrl-C.

    const auto twin = mesh.get(arrays::twin);  // The other side of each edge.
    std::vector<std::uint8_t> seam = mesh.seams();
    for (std::size_t side = 0; side < seam.size(); ++side) {
      if (twin[side] != seamline::none && wedge_of(side / 3) != wedge_of(twin[side] / 3)) seam[side] = 1;
    }
    context.figure("cut_sides",
                   static_cast<double>(std::count(seam.begin(), seam.end(), 1)));  // For report.json.
    // Flatteners need disks, and this node adds the cuts that are missing for that.
    return context.call("cut.topology", {{"in", mesh.with(arrays::seam, std::move(seam))}}).surface;
  }
};

SEAMLINE_NODE(MyCutter, "@TYPE@");

}  // namespace
