// A cut generator to start from. It cuts towards the places that a conformal map would shrink or enlarge
// most, found as in Springborn, Schroeder and Pinkall, "Conformal Equivalence of Triangle Meshes" (2008).
#include <seamline/geometry/mesh/intrinsic.hpp>
#include <seamline/geometry/paths/shortest_paths.hpp>
#include <seamline/geometry/solve/poisson.hpp>
#include <seamline/geometry/surface.hpp>
#include <seamline/sdk.hpp>

namespace {

using namespace seamline;

/// Per vertex of a piece: the logarithm of the scale of the conformal map that keeps its outline's lengths.
std::vector<double> log_scales(const Chart& chart, const Mesh& mesh) {
  const Intrinsic shape = intrinsic_of(chart, mesh);
  std::vector<Index> outline;
  for (const Loop& loop : chart.loops)
    outline.insert(outline.end(), loop.vertices.begin(), loop.vertices.end());
  std::vector<double> values = angle_sums(shape);
  for (double& value : values) value -= 2 * pi;
  DirichletSolver(cotan_laplacian(shape), outline).solve(values);
  return values;
}

class MyCutter : public CutGenerator {
 public:
  void declare(Declaration& declaration) const override {
    declaration.help("Cuts darts towards the places of the largest distortion.");
    declaration.share("max-scale", "10%", "A piece gets darts until its scale varies by less than this.")
        .min("0%");
    declaration.integer("darts", "12", "But no piece gets more than this many.").min("0");
  }

  /// Returns the surface with `seam`: row 3f + k is the side of face f from its corner k to the next.
  Surface cut(const Surface& input, const Context& context) const override {
    // Flatteners need disks, and this node adds the cuts that are missing for that.
    Surface surface = context.call("cut.topology", {{"in", input}}).surface;
    double darts = 0;
    for (int round = 0; round < context.integer("darts") && !context.out_of_time(); ++round) {
      const Mesh mesh = mesh_of(surface);
      std::vector<Index> outlines;
      std::vector<Index> tips;
      for (const Chart& chart : split_into_charts(mesh, surface.get(arrays::seam))) {
        for (const Loop& loop : chart.loops) {
          for (const Index v : loop.vertices) outlines.push_back(chart.vertices[v]);
        }
        const std::vector<double> scales = log_scales(chart, mesh);
        const auto worst = std::ranges::max_element(scales, {}, [](double u) { return std::abs(u); });
        if (std::abs(*worst) > std::log1p(context.number("max-scale")))
          tips.push_back(chart.vertices[worst - scales.begin()]);
      }
      if (tips.empty()) break;

      const ShortestPaths paths = paths_along_edges(mesh, outlines);
      std::vector<std::uint8_t> seam = surface.seams();
      for (Index v : tips) {
        for (; paths.edge(v) != none; v = paths.previous(v))
          seam[paths.edge(v)] = 1;  // The host marks the other side.
      }
      surface = surface.with(arrays::seam, std::move(seam));
      darts += static_cast<double>(tips.size());
      context.progress((round + 1) / context.number("darts"));  // It also answers Ctrl-C.
    }
    context.figure("darts", darts);  // For report.json.
    return surface;
  }
};

SEAMLINE_NODE(MyCutter, "@TYPE@");

}  // namespace
