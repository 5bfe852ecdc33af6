#include "common/unmended.h"
#include "cut/tools/chains.h"
#include "fit/wrap/as_given.h"
#include "fit/wrap/features.h"
#include "fit/wrap/findings.h"
#include "fit/wrap/trial.h"
#include "fit/wrap/wrap.h"
#include "io/obj/obj_writer.h"

namespace seamline::wrapping {
namespace {

constexpr const char* efforts = "low normal high";
constexpr std::array trades_by_effort{4, 24, 120};
/// Of the diagonal, if neither limit is given.
constexpr double default_error = 0.02;
/// If the creases are too many for the patches, those below this are taken for the facets of a round shape.
constexpr double sharp_crease = pi / 3;
/// Of the diagonal: how far the vertices may move in a shape that is taken as it is.
constexpr double given_slack = 0.003;
/// Angle defects. The slit to a blunter tip hardly opens. A sharper one is thinner than the new edges are
/// long, and is better halved like any limb, if there is a second patch.
constexpr double bluntest_given_tip = 0.05, bluntest_tip = 0.17, sharpest_tip = 2.5;

std::vector<std::uint8_t> with_creases(const Mesh& mesh, std::span<const std::uint8_t> own, double angle) {
  std::vector<std::uint8_t> seam = find_creases(mesh, angle);
  for (Index side = 0; side < own.size(); ++side) {
    if (own[side] != 0 && mesh.twin[side] != none) seam[side] = seam[mesh.twin[side]] = 1;
  }
  return seam;
}

bool are_too_many(const Mesh& mesh, std::span<const std::uint8_t> seam, std::size_t patches) {
  double length = 0;
  for (Index side = 0; side < seam.size(); ++side) length += seam[side] != 0 ? mesh.length(side) / 2 : 0;
  return label_pieces(mesh.twin, seam).count > patches || length > longest_seams(mesh, patches);
}

void write_nets(std::span<const Net> nets, const Context& context) {
  if (!context.has("nets")) return;
  std::vector<Vec3> points;
  std::vector<Index> corners;
  ObjExtras extras{"# Discrete orthogonal geodesic nets, in millimetres\n"};
  for (const Net& net : nets) {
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

/// With `all` seams, of which those that are not among the `smooth` ones are pulled straight.
Surface with_straight_cuts(const Surface& surface, std::vector<std::uint8_t> smooth,
                           std::vector<std::uint8_t> all) {
  const Surface cut = surface.with(arrays::seam, std::move(all));
  return straightened(cut, added_chains(surface.with(arrays::seam, std::move(smooth)), cut, {}));
}

/// The shell as a surface. Each face takes its arrays from the nearest one of `even`.
Surface carried(const Surface& even, const Wrapped& result) {
  const Mesh source = mesh_of(even);
  const Mesh mesh = result.shell.mesh();
  const ClosestPoints closest(source);
  Remesh remesh{result.shell.positions, result.shell.triangles};
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    remesh.parents.push_back(
        closest.nearest(centre_of(mesh, face), result.shell.near[mesh.triangles[face][0]]).foot.face);
    for (Index corner = 3 * face; corner < 3 * face + 3; ++corner)
      remesh.weights.push_back(weights_in_plane(source, remesh.parents.back(), mesh.corner(corner)));
  }
  Surface out = even.without(arrays::source_seam).without(arrays::seam).remeshed(remesh);
  if (const auto given = out.get(arrays::source_colour); !given.empty()) {
    std::vector<Colour> colours(given.begin(), given.end());
    for (Colour& colour : colours) {
      for (double& channel : colour) channel = std::clamp(channel, 0.0, 1.0);
    }
    out = out.with(arrays::source_colour, std::move(colours));
  }
  std::vector<std::uint8_t> seams = result.shell.seams();
  if (!even.get(arrays::source_seam).empty()) {
    std::vector<std::uint8_t> own = seams;
    for (Index side = 0; side < own.size(); ++side) own[side] &= result.given[side];
    out = out.with(arrays::source_seam, std::move(own));
  }
  return out.with(arrays::seam, std::move(seams));
}

class Wrap : public DevelopableFitter {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Developable wrapping (Ion et al. 2020): gives a shape a few smooth patches that bend without "
        "stretch.\n"
        "The result has new triangles and the input's topology, and your own seams stay. A shape that is "
        "developable "
        "already is only cut. With neither patches nor max-error, max-error is 2%. A limit that is missed "
        "gives status 4.");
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
              "Move the patches' borders and fit them to the shape itself. false ends with the paper's "
              "projection onto the nets.");
    d.choice("effort", efforts, "normal", "How long refining tries other patches.");
    d.output_file("nets", Declaration::optional,
                  "A Wavefront OBJ file for the nets that the patches start from.");
  }

  Surface fit(const Surface& in, const Context& context) const override {
    warn_if_unmended(in, context);
    const Mesh mesh = mesh_of(in);
    const WrapOptions options = options_of(mesh, context);
    const auto own = in.get(arrays::source_seam);
    std::vector<std::uint8_t> seam = with_creases(mesh, own, context.number("crease-angle"));
    const double slack = std::min(given_slack * norm(mesh.bounds().size()), options.error.value_or(infinity));
    const bool keeps_tips = context.number("crease-angle") < 0.999 * pi;
    std::vector<Vec3> tips = find_tips(mesh, seam, keeps_tips ? bluntest_given_tip : infinity, 2 * pi);
    if (auto given =
            take_as_given({mesh, seam, own, tips}, options.patches, slack, [&] { options.stop(0); })) {
      context.note("the shape is developable as it is, so it is only cut");
      write_nets({}, context);
      const Surface moved =
          given->positions.empty() ? in : in.with(arrays::position, std::move(given->positions));
      Surface out = with_straight_cuts(moved, std::move(given->borders), std::move(given->all));
      report_fit(out, in, options, 0, context);
      return out;
    }
    tips = find_tips(mesh, seam, keeps_tips ? bluntest_tip : infinity,
                     options.patches == 1U ? 2 * pi : sharpest_tip);
    if (options.patches && are_too_many(mesh, seam, *options.patches))
      seam = with_creases(mesh, own, std::max(context.number("crease-angle"), sharp_crease));
    const Surface even = context
                             .call("prepare.remesh", {{"in", in.with(arrays::seam, std::move(seam))},
                                                      {"faces", std::to_string(even_faces(mesh, options))},
                                                      {"sizing", "curvature"}})
                             .surface;
    const Wrapped result =
        wrap({mesh_of(even), even.get(arrays::seam), even.get(arrays::source_seam), tips}, mesh, options);
    write_nets(result.nets, context);
    context.figure("geodesics", static_cast<double>(result.geodesics));
    context.figure("nets", static_cast<double>(result.nets.size()));
    context.figure("nets_added", static_cast<double>(result.nets.size() - result.selected));
    Surface out = carried(even, result);
    report_fit(out, in, options, result.overlapping, context);
    return out;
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
