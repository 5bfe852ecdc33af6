#include "cut/repair/loop.h"
#include "cut/repair/vertices.h"
#include "cut/topology/cutter.h"

namespace seamline {
namespace {

constexpr const char* hole_rules = "auto keep cut";

void declare_holes(Declaration& d) {
  d.choice("holes", hole_rules, "auto",
           "Which holes get a cut to the outline. auto: those for which that clearly lessens distortion, "
           "such as the end of a tube.");
}

Surface cut_with(const Surface& surface, std::span<const double> cones, CutOptions options,
                 const Context& context) {
  options.holes = chosen<Holes>(context, "holes", hole_rules);
  options.prices = surface.get(arrays::cut_price);
  options.should_stop = [&](double share) {
    context.progress(share);
    return context.out_of_time();
  };
  const Mesh mesh = mesh_of(surface);
  DiskCuts cuts = cut_to_disks(mesh, surface.get(arrays::seam), cones, options);
  warn_of(context, cuts.warnings);
  if (cuts.fallbacks > 0) {
    context.warn(
        fmt::format("to keep clear of overlaps, {} got fewer or milder cones, at the cost of strain; tries=1 "
                    "keeps the first choice",
                    counted(cuts.fallbacks, "piece")));
  }
  context.figure("pieces", static_cast<double>(cuts.pieces));
  context.figure("handles", static_cast<double>(cuts.handles));
  context.figure("holes_kept", static_cast<double>(cuts.holes_kept));
  context.figure("holes_opened", static_cast<double>(cuts.holes_opened));
  context.figure("cut_length_mm", cuts.length);
  std::vector<std::string> listed;
  for (Index v = 0; v < cuts.cones.size(); ++v) {
    if (cuts.cones[v] != 0)
      listed.push_back(
          fmt::format(R"({{"vertex": {}, "defect_deg": {}}})", mesh.number(v), cuts.cones[v] * 180 / pi));
  }
  context.detail("cones", "[" + join(listed, ",") + "]");
  if (options.tries > 1) context.figure("trials", static_cast<double>(cuts.trials));
  return with_cuts(surface, std::move(cuts));
}

class CutTopology : public CutGenerator {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Adds the short cuts that make each piece a disk.\nIt opens handles and tubes, slits closed parts, "
        "and leads a cut to each cone. Earlier seams stay.");
    declare_holes(d);
  }

  Surface cut(const Surface& mesh, const Context& context) const override {
    return cut_with(mesh, mesh.get(arrays::cone), {}, context);
  }
};

class CutCones : public CutGenerator {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Gathers the curvature in a few cones, then cuts as cut.topology does.\nThe cones are given, or "
        "placed where they make a conformal map's scale most even.");
    d.integer("count", Declaration::optional,
              "The most cones to place in each piece. Unset: none, but closed and nearly closed pieces are "
              "cut through the 8 places where cones would go.")
        .min("0")
        .max("200");
    d.angle("at", Declaration::optional,
            "Given cones, as VERTEX:DEFECT. The defect is 360deg less the angle around the cone.")
        .pairs()
        .max("359deg");
    d.boolean("saddles", "true",
              "Allow cones of more than a full turn where topology needs none. They lessen strain but often "
              "overlap.");
    d.integer(
         "tries", "12",
         "How many ways of cutting a piece to try, until one lies flat without overlap. 1 flattens nothing.")
        .min("1")
        .max("1000");
    d.node("flattener", "flatten", "flatten.bff", "The node that flattens the tries.");
    d.node("mender", "general", Declaration::optional,
           "A node that mends each flattened try, as the graph will mend the result.");
    declare_holes(d);
  }

  void check(const Context& context) const override {
    if (context.has("count") && context.has("at"))
      throw Refused("give either the number of cones or their places, not both");
  }

  Surface cut(const Surface& mesh, const Context& context) const override {
    CutOptions options;
    options.saddles = context.boolean("saddles");
    options.tries = context.integer("tries");
    options.seed = context.seed();
    cutting::RepairLoop loop(cutting::Editor(mesh), {}, cutting::guide_of(context, context.text("mender")));
    options.loop = &loop;
    options.surface = mesh;
    if (context.has("at"))
      return cut_with(mesh, values_at_vertices(mesh, context, "at", 0), options, context);
    options.cone_count =
        context.has("count") ? std::optional<std::size_t>(context.integer("count")) : std::nullopt;
    return cut_with(mesh, mesh.get(arrays::cone), options, context);
  }
};

SEAMLINE_NODE(CutTopology, "cut.topology");
SEAMLINE_NODE(CutCones, "cut.cones");

}  // namespace
}  // namespace seamline
