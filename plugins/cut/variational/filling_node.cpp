// The node that fills a surface with a curve.
#include "cut/variational/adapter.h"
#include "cut/variational/filling.h"

namespace seamline::variational {
namespace {

/// The longest edge, over the spacing.
constexpr double filling_edge = 0.25;

constexpr Key<double> curve_density{"prepare.density", On::vertices};

class CutFilling : public CutGenerator {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Covers each piece with one closed, space-filling curve (Sharp and Crane 2018).\n"
        "The curve becomes a seam, which write.seams gives as a polyline.");
    d.length("spacing", Declaration::required,
             "The distance between neighbouring stretches, where the density is 1.")
        .min("1e-9mm");
    d.number("density", Declaration::optional,
             "VERTEX:FACTOR. There is so many times as much curve per area there.")
        .pairs()
        .min("0.01")
        .max("100");
    d.number("paint", Declaration::optional,
             "The density where the vertex colour is black or fully coloured. White has 1.")
        .min("0.01")
        .max("100");
    d.integer("steps", "5000", "At most this many steps of the flow.").min("0").max("10000000");
  }

  Surface cut(const Surface& mesh, const Context& context) const override {
    std::vector<double> density = values_at_vertices(mesh, context, "density", 1);
    if (context.has("paint")) {
      const std::vector<double> darkness = darkness_of(mesh, "paint");
      for (std::size_t v = 0; v < density.size(); ++v)
        density[v] *= 1 + (context.number("paint") - 1) * darkness[v];
    }
    const double spacing = context.number("spacing");
    std::vector<double> longest;
    for (const Triangle& t : mesh.triangles())
      longest.push_back(filling_edge * spacing / std::max({density[t[0]], density[t[1]], density[t[2]]}));
    const Surface surface = refined(mesh.with(curve_density, std::move(density)), longest);
    Domain domain(mesh_of(surface), surface.get(arrays::seam), std::sqrt(surface_area(mesh_of(mesh))));
    FillingOptions options{{}, static_cast<std::size_t>(context.integer("steps")), watch_of(context)};
    for (const double own : surface.get(curve_density))
      options.spacing.push_back(spacing / domain.unit / (own > 0 ? own : 1));

    const Filling filling = fill_with_curves(domain, options);
    if (filling.length == 0 || filling.wanted_length <= 0)
      throw Refused(fmt::format("the surface has no room for a curve with a spacing of {:g} mm", spacing));
    context.figure("steps", static_cast<double>(filling.steps));
    context.figure("cut_length_mm", domain.unit * filling.length);
    if (const double share = filling.length / filling.wanted_length; std::abs(share - 1) > size_limit)
      context.missed(
          fmt::format("the curve has {:.0f}% of the length that its spacing calls for", 100 * share));
    return with_cut(surface.without(curve_density), domain, filling.levels);
  }
};

SEAMLINE_NODE(CutFilling, "cut.filling");

}  // namespace
}  // namespace seamline::variational
