#include "common/prices.h"
#include "cut/variational/adapter.h"
#include "cut/variational/disks.h"
#include "cut/variational/islands.h"
#include "cut/variational/starts.h"
#include "cut/variational/visibility.h"

namespace seamline {
namespace {

enum class Start { normals, curvature, random, plane, pieces };
constexpr const char* starts = "normals curvature random plane pieces";
constexpr const char* symmetries = "mirror rotation all";

/// For each energy, such that they give about the same length of seam.
constexpr std::array<double, 3> usual_length_weights{0.01, 3, 0.01};
constexpr Index usual_regions = 10;
/// A part of a region with a smaller share of the area is too small to cut out.
constexpr double crumb_share = 0.001;
/// The share of the steps that the mesh itself gets at most, after a coarse copy.
constexpr double finishing_share = 0.1;

constexpr Key<double> face_curvature{"prepare.curvature", On::faces};

std::vector<Motion> given_motions(const Context& context, const Vec3& centre) {
  std::vector<Motion> motions;
  for (const std::size_t width : {3, 4}) {
    const char* name = width == 3 ? "mirrors" : "rotations";
    const auto numbers = context.numbers(name);
    for (std::size_t i = 0; i < numbers.size(); i += width) {
      const Vec3 way =
          i + width <= numbers.size() ? Vec3{numbers[i], numbers[i + 1], numbers[i + 2]} : Vec3{};
      const double order = width == 4 && norm(way) > 0 ? numbers[i + 3] : 2;
      if (!(norm(way) > 0) || order < 2 || order > 120 || order != std::round(order)) {
        throw Refused(
            width == 3
                ? "'mirrors' needs the normal x y z of each plane, such as 1 0 0"
                : "'rotations' needs the axis x y z and the order, from 2 to 120, of each, such as 0 0 1 6");
      }
      motions.push_back(width == 3 ? mirror_in(way, centre)
                                   : rotation_about(way, static_cast<int>(order), centre));
    }
  }
  return motions;
}

std::vector<Motion> symmetry_of(const Mesh& mesh, const Context& context) {
  std::vector<Motion> group;
  if (context.has("symmetry")) {
    group = find_symmetry(mesh, chosen<SymmetryKind>(context, "symmetry", symmetries));
    if (group.size() < 2) context.missed("found no such symmetry in the shape, so the seams have none");
  } else if (const std::vector<Motion> given = given_motions(context, area_centroid(mesh)); !given.empty()) {
    for (std::size_t i = 0; i < given.size(); ++i) {
      const double off = asymmetry(mesh, given[i]);
      const std::size_t mirrors = context.numbers("mirrors").size() / 3;
      if (off <= most_asymmetry) continue;
      throw Refused(
          fmt::format("{} {} is no symmetry of the shape: it moves the surface off itself by {:.1f}% of the "
                      "root of its area",
                      i < mirrors ? "mirror" : "rotation", 1 + (i < mirrors ? i : i - mirrors), 100 * off));
    }
    group = group_of(given);
  }
  if (!group.empty()) context.figure("symmetry_order", static_cast<double>(group.size()));
  return group;
}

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

/// Empty if they are all 1.
std::vector<double> prices_of(const Surface& surface, const Domain& domain, const Context& context) {
  const auto given = surface.get(cut_prices);
  std::vector<double> prices(given.begin(), given.end());
  const auto add = [&](double factor, const std::vector<double>& values) {
    prices.resize(values.size(), 1);
    for (std::size_t v = 0; v < values.size(); ++v) prices[v] += factor * values[v];
  };
  if (context.has("paint")) add(context.number("paint"), darkness_of(surface, "paint"));
  if (context.has("view"))
    add(context.has("view-penalty") ? context.number("view-penalty") : 10,
        visibility_from(domain, vector_of(context, "view")));
  return prices;
}

Levels start_on(const Domain& domain, const Surface& design, const Context& context) {
  const auto regions =
      static_cast<Index>(context.has("regions") ? context.integer("regions") : usual_regions);
  switch (chosen<Start>(context, "start", starts)) {
    case Start::normals:
      return start_from_normals(domain, regions);
    case Start::curvature:
      return start_from_curvature(domain, regions);
    case Start::random:
      return start_at_random(domain, regions, context.seed());
    case Start::plane:
      return start_from_plane(domain, context.has("plane") ? vector_of(context, "plane") : Vec3{0, 0, 1},
                              context.seed());
    default:
      return start_from_pieces(domain, mesh_of(design), design.get(arrays::seam));
  }
}

Outcome run_flow(const Domain& domain, Levels start, const FlowOptions& options, const Descent& descent) {
  Flow flow(domain, std::move(start), options);
  return descend(flow, descent);
}

Outcome followed_by(const Outcome& first, Outcome next) {
  next.first_distortion = first.first_distortion;
  next.first_length = first.first_length;
  next.steps += first.steps;
  return next;
}

/// With `merge`, the flow stops now and then for regions to merge.
Outcome run_from_start(const Domain& domain, const Surface& design, const FlowOptions& options,
                       Descent descent, const Context& context) {
  Levels start = start_on(domain, design, context);
  const std::size_t steps = descent.steps;
  if (!context.boolean("merge")) return run_flow(domain, std::move(start), options, descent);
  const Watch watch = descent.watch;
  std::optional<Outcome> outcome;
  for (const double share : {0.6, 0.8, 1.0}) {
    if (outcome && merge_islands(domain, options, descent, outcome->levels) == 0 && outcome->converged) break;
    const std::size_t done = outcome ? outcome->steps : 0;
    descent.steps = static_cast<std::size_t>(share * static_cast<double>(steps)) - done;
    descent.watch = [&watch, share, from = outcome ? share - 0.2 : 0](double own) {
      return watch(std::lerp(from, share, own));
    };
    outcome = outcome ? followed_by(*outcome, run_flow(domain, outcome->levels, options, descent))
                      : run_flow(domain, start, options, descent);
  }
  return *outcome;
}

/// First on a copy with few and even faces, where a step is cheap and goes far.
Outcome run_on_two_meshes(const Surface& surface, const Domain& domain, const Surface& design,
                          const FlowOptions& options, Descent descent, const Context& context) {
  const Surface bare = context
                           .surface({surface.positions().begin(), surface.positions().end()},
                                    {surface.triangles().begin(), surface.triangles().end()})
                           .with(arrays::seam, surface.seams());
  const Surface copy = context
                           .call("prepare.remesh", {{"in", bare},
                                                    {"faces", context.text("coarse")},
                                                    {"crease-angle", "180deg"},
                                                    {"sizing", "even"}})
                           .surface;
  const Domain coarse(mesh_of(copy), copy.get(arrays::seam), domain.unit);
  FlowOptions own = options;
  if (!own.prices.empty()) {
    Levels prices(1, own.prices.size());
    std::copy(own.prices.begin(), own.prices.end(), prices[0].begin());
    prices = resampled(coarse, domain, prices);
    own.prices.assign(prices[0].begin(), prices[0].end());
  }
  const auto finishing = static_cast<std::size_t>(finishing_share * static_cast<double>(descent.steps));
  descent.steps -= finishing;
  descent.watch = watch_of(context, 0, 0.5);
  const Outcome first = run_from_start(coarse, design, own, descent, context);
  descent.steps = finishing;
  descent.watch = watch_of(context, 0.5, 1);
  Outcome outcome =
      followed_by(first, run_flow(domain, resampled(domain, coarse, first.levels), options, descent));
  outcome.converged = first.converged;
  return outcome;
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
             "Unset: "
             "3 for dirichlet, and otherwise 0.01.")
        .min("1e-9")
        .max("1e9");
    d.choice("start", starts, "normals",
             "The first regions: clusters of normals, levels of mean curvature, random ones, the two sides "
             "of a plane, "
             "or the pieces of an earlier node.");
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
    d.integer("coarse", optional,
              "Beyond the paper: take most of the steps on an even copy with this many faces.")
        .min("100")
        .max("1000000");
    d.boolean("merge", "false",
              "Beyond the paper: also merge neighbouring regions where that lowers the energy.");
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
             "the seams.");
    d.number("mirrors", optional,
             "In place of symmetry: the normal x y z of each mirror plane. It passes through the centroid.")
        .list();
    d.number("rotations", optional, "In place of symmetry: the axis x y z and the order of each rotation.")
        .list();
    d.choice("holes", "auto keep cut", "cut",
             "Which holes in a region get a cut to its outline, as for cut.topology.");
  }

  void check(const Context& context) const override {
    const std::string start = context.text("start");
    if (context.has("plane") && start != "plane")
      throw Refused("'plane' goes with start plane, not " + start);
    if (context.has("regions") && (start == "plane" || start == "pieces"))
      throw Refused("'regions' does not go with start " + start);
    if (context.has("view-penalty") && !context.has("view")) throw Refused("'view-penalty' needs a 'view'");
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
    if (context.has("penalty")) {
      std::vector<double> prices = values_at_vertices(surface, context, "penalty", 0);
      for (double& price : prices) ++price;
      surface = surface.with(cut_prices, std::move(prices));
    }
    const double unit = std::sqrt(surface_area(mesh_of(surface)));
    FlowOptions options{
        chosen<Energy>(context, "energy", energies), {}, symmetry_of(mesh_of(surface), context)};
    surface = refined_for_flow(surface, unit, context);
    Domain domain(mesh_of(surface), surface.get(arrays::seam), unit);
    if (const auto given = surface.get(face_curvature); !given.empty())
      domain.curvature.assign(given.begin(), given.end());
    options.prices = prices_of(surface, domain, context);
    if (!options.prices.empty()) surface = surface.with(cut_prices, options.prices);

    Descent descent = descent_of(context);
    descent.length_weight = context.has("length-weight")
                                ? context.number("length-weight")
                                : usual_length_weights[static_cast<int>(options.energy)];
    Outcome outcome =
        context.has("coarse") && std::cmp_greater(domain.elements.size(), context.integer("coarse"))
            ? run_on_two_meshes(surface, domain, design, options, descent, context)
            : run_from_start(domain, design, options, descent, context);
    report_outcome(context, outcome, unit);
    const std::vector<Index> tips = dissolve_crumbs(domain, crumb_share, outcome.levels);
    return cut_to_disks(with_cut(surface, domain, outcome.levels), tips, context)
        .without(cut_prices)
        .without(face_curvature);
  }
};

SEAMLINE_NODE(CutVariational, "cut.variational");

}  // namespace
}  // namespace seamline
