#include "common/prices.h"
#include "cut/repair/corners.h"
#include "cut/repair/images.h"
#include "cut/repair/mirror.h"
#include "cut/repair/small_pieces.h"
#include "cut/variational/adapter.h"
#include "cut/variational/disks.h"
#include "cut/variational/guides.h"
#include "cut/variational/islands.h"
#include "cut/variational/schedule.h"

namespace seamline::variational {
namespace {

/// For each energy, such that they give about the same length of seam.
constexpr std::array<double, 3> usual_length_weights{0.01, 3, 0.01};
/// For max-strain: the conformal log scale that a flattener can even out to it, and the length weight for
/// 10%. The energy goes with the square of the strain, and the length with the inverse of its root.
constexpr double tolerated_per_strain = 1.5;
constexpr double weight_at_a_tenth = 0.008;
/// A distance in faces. It takes out the jitter of images on a surface that is only nearly symmetric.
constexpr double symmetry_blur = 0.4;
/// A factor on the smallest piece: the blur shrinks regions, and only those that it nearly wipes out go.
constexpr double margin_after_blur = 0.25;

/// For round-only: the share of the curvature at corners. An animal of a few hundred facets has up to 95%.
constexpr double most_cornered = 0.97;
constexpr Key<double> face_curvature{"prepare.curvature", On::faces};
/// The input's cut_price, while that array has this node's penalties added.
constexpr Key<double> given_price{"prepare.given_price", On::vertices};

/// A face that is split for its curvature hands that on, as a smooth surface would.
Surface refined_for_flow(Surface surface, double unit, const Context& context) {
  surface = refined(surface, std::vector(surface.triangles().size(), unit * context.number("longest-edge")));
  if (!context.has("face-curvature")) return surface;
  std::vector<double> curvature = Domain(mesh_of(surface), surface.get(arrays::seam), unit).curvature;
  std::vector<double> longest;
  for (const double own : curvature)  // No triangle with such sides has a larger area.
    longest.push_back(unit *
                      std::sqrt(4 / std::numbers::sqrt3 * context.number("face-curvature") / std::abs(own)));
  return refined(surface.with(face_curvature, std::move(curvature)), longest);
}

Surface finish(const Surface& surface, const Domain& domain, Levels levels, std::span<const Motion> symmetry,
               const Context& context) {
  std::vector<Index> tips = dissolve_small_islands(domain, usual_smallest_piece, levels);
  if (symmetry.size() < 2) return cut_to_disks(with_cut(surface, domain, levels), tips, {}, context);
  Diffusion(domain, std::pow(symmetry_blur * domain.spacing, 2), {}, pace_of(domain))
      .apply(levels.columns(0, levels.count()));
  for (const Index tip : dissolve_small_islands(domain, margin_after_blur * usual_smallest_piece, levels))
    tips.push_back(tip);
  Surface disks = cut_to_disks(with_cut(surface, domain, levels), tips, symmetry, context);
  const double share =
      share_without_images(mesh_of(disks), disks.get(arrays::seam), disks.get(arrays::source_seam), symmetry);
  if (share > most_without_images && context.text("symmetry") != "auto")
    context.missed(fmt::format(
        "{:.0f}% of the seams lack the symmetry; another start or length-weight may help", 100 * share));
  return is_mirror(symmetry) ? with_mirror(disks, symmetry[1]) : disks;
}

Descent descent_for(const FlowOptions& options, const Context& context) {
  Descent descent = descent_of(context);
  descent.length_weight =
      context.has("length-weight") ? context.number("length-weight")
      : context.has("max-strain")
          ? weight_at_a_tenth * std::pow(std::min(context.number("max-strain"), 1.0) / 0.1, 2.5)
          : usual_length_weights[static_cast<int>(options.energy)];
  return descent;
}

/// With the input's cut_price again, and what this node has added to it as the cut_penalty.
Surface with_prices_apart(Surface surface, const Context& context) {
  const std::vector<double> given(surface.get(given_price).begin(), surface.get(given_price).end());
  if (context.has("penalty") || context.has("paint") || context.has("view")) {
    std::vector<double> added = seam_prices(surface);
    for (Index v = 0; v < added.size(); ++v)
      added[v] = std::max(0.0, added[v] - (given.empty() ? 1 : given[v]));
    surface = surface.with(cut_penalty, std::move(added));
  }
  surface = given.empty() ? surface.without(arrays::cut_price) : surface.with(arrays::cut_price, given);
  return surface.without(given_price).without(face_curvature);
}

class CutVariational : public CutGenerator {
 public:
  void declare(Declaration& d) const override {
    constexpr const char* optional = Declaration::optional;
    d.help(
        "Variational Surface Cutting (Sharp and Crane 2018): smooth seams that flow towards less "
        "distortion.\n"
        "It splits the faces along them, and cuts each region to a disk. Earlier seams stay, unless they are "
        "the start.");
    declare_descent(d);
    d.number("length-weight", optional,
             "What a length of seam costs, on the model scaled to an area of 1. Higher gives shorter seams. "
             "Unset: 3 for dirichlet, and otherwise 0.01.")
        .min("1e-9")
        .max("1e9");
    d.share("max-strain", optional,
            "Beyond the paper: aim at what flatten.isometric can bring below this strain. Worse places cost "
            "far more, and an unset length-weight goes by it. It is not checked.")
        .min("0.01%");
    d.choice("start", starts, "normals",
             "The first regions: clusters of normals, levels of mean curvature, random ones, the two sides "
             "of a plane, or the pieces of an earlier node.");
    d.integer("regions", optional,
              "How many clusters, levels or random values. Each can have several parts. Unset: 10.")
        .min("2")
        .max("64");
    d.number("plane", optional, "For start plane: its normal, x y z. Unset: 0 0 1.").list();
    d.input("from", Stage::seamed,
            "For start pieces: the same shape with the seams to improve. Unset: the input.",
            SL_PORT_OPTIONAL);
    d.share("longest-edge", "5%", "Edges above this share of the root of the area are halved first.")
        .min("0.1%");
    d.angle("face-curvature", optional, "Faces are split until none has more curvature than this.")
        .min("0.001deg");
    d.integer(
         "coarse", optional,
         "Beyond the paper: a mesh with more faces takes most of the steps on an even copy with this many.")
        .min("100")
        .max("1000000");
    d.boolean("merge", "false",
              "Beyond the paper: also merge neighbouring regions where that lowers the energy.");
    d.choice("holes", "cut auto", "cut",
             "Which holes of a region get a cut to its outline: all, or beyond the paper only those for "
             "which that clearly lessens distortion.");
    d.boolean("round-only", "false",
              "Beyond the paper: add no seams to a shape that has nearly all its curvature in corners and "
              "creases, where straight seams serve better.");
    d.number("penalty", optional, "VERTEX:FACTOR. A seam costs so many times its length more there.")
        .pairs()
        .min("0")
        .max("1e6");
    d.number("paint", optional,
             "The penalty where the vertex colour is black or fully coloured. White has none.")
        .min("0")
        .max("1e6");
    d.length("view", optional, "A point, x y z, from which the seams should not be seen.").list();
    d.number("view-penalty", optional, "The penalty where the surface faces that point. Unset: 10.")
        .min("0")
        .max("1e6");
    d.choice("symmetry", symmetries, optional,
             "Find the shape's mirror plane, its axis of rotation, or all its symmetries, and give them to "
             "the seams. auto: a mirror plane if there is one, and no promise.");
    d.number("mirrors", optional,
             "In place of symmetry: the normal x y z of each mirror plane. It passes through the centroid.")
        .list();
    d.number("rotations", optional, "In place of symmetry: the axis x y z and the order of each rotation.")
        .list();
    d.node("mender", "general", optional, "A node that mends the flattener's result, as the graph will.");
    d.node("flattener", "flatten", optional,
           "Beyond the paper: cut further where this node would flip faces, or lay a piece over itself.");
  }

  void check(const Context& context) const override {
    const std::string start = context.text("start");
    if (context.has("plane") && start != "plane")
      throw Refused("'plane' goes with start plane, not " + start);
    if (context.has("regions") && (start == "plane" || start == "pieces"))
      throw Refused("'regions' does not go with start " + start);
    if (context.has("view-penalty") && !context.has("view")) throw Refused("'view-penalty' needs a 'view'");
    if (context.has("max-strain") && context.text("energy") != "hencky")
      throw Refused("'max-strain' goes with energy hencky");
    if (context.has("mender") && !context.has("flattener")) throw Refused("'mender' needs a 'flattener'");
    if (context.has("plane")) vector_of(context, "plane", true);
    if (context.has("view")) vector_of(context, "view");
    const std::vector<Motion> given = given_motions(context, {});
    if (!given.empty() && context.has("symmetry"))
      throw Refused("give either 'symmetry' or the mirrors and rotations, not both");
    if (!given.empty() && group_of(given).empty())
      throw Refused(
          "the mirrors and rotations do not fit together: they make more than 120 different motions");
  }

  Surface cut(const Surface& mesh, const Context& context) const override {
    const Surface from = context.input("from");
    if (from && context.text("start") != "pieces") throw Refused("'from' goes with start pieces");
    const Surface design = from ? from : mesh;
    Surface surface = mesh;
    if (context.text("start") == "pieces") {
      const auto seam = design.get(arrays::seam);
      if (std::count(seam.begin(), seam.end(), 1) == 0)
        throw Refused("start pieces needs seams to improve, and there are none");
      if (!from)
        surface =
            mesh.without(arrays::source_seam).with(arrays::seam, std::vector<std::uint8_t>(seam.size()));
    }
    const auto given_prices = mesh.get(arrays::cut_price);
    if (!given_prices.empty())
      surface = surface.with(given_price, {given_prices.begin(), given_prices.end()});
    if (context.has("penalty")) {
      std::vector<double> prices = values_at_vertices(surface, context, "penalty", 0);
      for (Index v = 0; v < prices.size(); ++v) prices[v] += given_prices.empty() ? 1 : given_prices[v];
      surface = surface.with(arrays::cut_price, std::move(prices));
    }
    const double unit = std::sqrt(surface_area(mesh_of(surface)));
    const bool passes = context.boolean("round-only") &&
                        (cornered_share(mesh_of(mesh)) > most_cornered || is_too_creased(mesh_of(mesh)));
    FlowOptions options{chosen<Energy>(context, "energy", energies)};
    if (!passes) {
      options.symmetry = symmetry_of(surface, context);
      surface = refined_for_flow(surface, unit, context);
    }
    Domain domain(mesh_of(surface), surface.get(arrays::seam), unit);
    if (const auto given = surface.get(face_curvature); !given.empty())
      domain.curvature.assign(given.begin(), given.end());
    options.prices = prices_of(surface, domain, context);
    if (!options.prices.empty()) surface = surface.with(arrays::cut_price, options.prices);

    if (context.has("max-strain"))
      options.tolerated = tolerated_per_strain * std::min(context.number("max-strain"), 1.0);
    if (passes) {
      context.note("the shape has corners and creases rather than curves, so no seams flow on it");
      return with_prices_apart(surface.with(arrays::seam, mesh.seams()), context);
    }
    Outcome outcome = run_schedule(surface, domain, design, options, descent_for(options, context), context);
    report_outcome(context, outcome, unit);
    return with_prices_apart(finish(surface, domain, std::move(outcome.levels), options.symmetry, context),
                             context);
  }
};

SEAMLINE_NODE(CutVariational, "cut.variational");

}  // namespace
}  // namespace seamline::variational
