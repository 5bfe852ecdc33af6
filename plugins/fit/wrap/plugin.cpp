#include "common/unmended.h"
#include "fit/wrap/findings.h"
#include "fit/wrap/fitting.h"
#include "io/obj/obj_writer.h"

namespace seamline::wrapping {
namespace {

constexpr const char* efforts = "low normal high";
constexpr std::array trades_by_effort{4, 24, 120};
/// Share of the diagonal by which the result may stray, if neither limit is given.
constexpr double default_error = 0.02;

void write_nets(std::span<const GeodesicNet> nets, const Context& context) {
  if (!context.has("nets")) return;
  std::vector<Vec3> points;
  std::vector<Index> corners;
  ObjExtras extras{"# Discrete orthogonal geodesic nets, in millimetres\n"};
  for (const GeodesicNet& net : nets) {
    const auto first = static_cast<Index>(points.size());
    extras.before_face[static_cast<Index>(extras.ends.size())] =
        fmt::format("g net-{}\n", &net - nets.data() + 1);
    points.insert(points.end(), net.points.begin(), net.points.end());
    for (int j = 0; j + 1 < net.rows; ++j) {
      for (int i = 0; i + 1 < net.columns; ++i) {
        for (const Index v : {net.at(i, j), net.at(i + 1, j), net.at(i + 1, j + 1), net.at(i, j + 1)})
          corners.push_back(first + v);
        extras.ends.push_back(static_cast<Index>(corners.size()));
      }
    }
  }
  write_polygons(
      points, corners, {}, [&](std::string_view text) { context.write(context.text("nets"), text); }, extras);
}

class Wrap : public DevelopableFitter {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Gives a shape a few smooth patches that bend without stretch, starting from developable wrapping "
        "(Ion et al. 2020).\n"
        "By default the paper's nets only give the start. Seamline's own refinement, which never sees them, "
        "then fits the patches to the shape itself. "
        "refine=false gives the paper's method alone. The result has new triangles and the input's topology, "
        "and your own seams stay. A shape that is developable already is only cut, and one that no smooth "
        "patches fit is folded from facets. With neither patches nor "
        "max-error, max-error is 2%. A limit that is missed gives status 4.");
    d.integer("patches", Declaration::optional,
              "At most this many. Without max-error, they come as close as they can.")
        .min("1")
        .max("1000");
    d.share("max-error", Declaration::optional,
            "How far the result may stray, as a share of the bounding box's diagonal. There are then as few "
            "patches as it allows.")
        .min("0.01%")
        .max("100%");
    d.angle("crease-angle", "35deg",
            "Sharper creases become seams. 180deg rounds off all creases, and the tips of cones.")
        .min("5deg")
        .max("180deg");
    d.boolean("refine", "true",
              "Seamline's refinement: move the patches' borders and fit them to the shape itself. false "
              "gives the paper's method alone, which ends with the projection onto the nets.");
    d.choice("effort", efforts, "normal", "How long refining tries other patches.");
    d.length("tabs", "0mm",
             "The depth of the glue tabs. Where facets stand in for patches, they are made large enough for "
             "them.")
        .min("0mm");
    d.output_file("nets", Declaration::optional,
                  "A Wavefront OBJ file for the nets that the patches start from.");
  }

  Surface fit(const Surface& in, const Context& context) const override {
    warn_if_unmended(in, context);
    const WrapOptions options = options_of(mesh_of(in), context);
    const Fit fit = fit_surface(in, options, context.number("crease-angle"), context);
    write_nets(fit.record.nets, context);
    report_fit(fit, in, options, context);
    return fit.surface;
  }

 private:
  static WrapOptions options_of(const Mesh& mesh, const Context& context) {
    WrapOptions options;
    if (context.has("patches")) options.patches = context.integer("patches");
    if (context.has("max-error") || !options.patches)
      options.error = (context.has("max-error") ? context.number("max-error") : default_error) *
                      norm(mesh.bounds().size());
    options.refine = context.boolean("refine");
    options.trades = trades_by_effort[chosen<std::size_t>(context, "effort", efforts)];
    options.tabs = context.number("tabs");
    options.seed = context.seed();
    options.stop = [&context](double done) {
      context.progress(done);
      return context.out_of_time();
    };
    return options;
  }
};

SEAMLINE_NODE(Wrap, "fit.wrap");

}  // namespace
}  // namespace seamline::wrapping
