#include "common/adapter.h"
#include "cut/darts/darts.h"
#include "cut/repair/guide.h"

namespace seamline {
namespace {

class CutDarts : public CutGenerator {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Cuts shortest paths from curved vertices to the boundary (Wang, Wang, Tang and Yuen 2004).\n"
        "It makes each piece a disk, flattens it, and cuts again where faces fold or a limit is not met. "
        "Earlier seams stay.");
    d.share("threshold", Declaration::optional,
            "Vertices with at least this share of their part's largest curvature get a path. Unset: 80%, in "
            "parts where that selects at most 12.")
        .min("0%")
        .max("100%");
    d.integer("count", Declaration::optional,
              "In place of the threshold: how many of each part's most curved vertices get a path.")
        .min("0");
    d.boolean("saddles", "true", "Select vertices of negative curvature too, by its size.");
    d.share("max-strain", Declaration::optional,
            "Cut until 99% of the area is strained by no more than this. Unset: no limit.")
        .min("0.01%");
    d.choice(
        "overlap", "warn forbid", "warn",
        "forbid divides a piece that overlaps itself. warn leaves it whole, for check.layout to report.");
    d.node("flattener", "flatten", "flatten.spring",
           "The node that flattens each round. Name the one that the graph goes on with.");
    d.node("mender", "general", Declaration::optional,
           "A node that mends each round's layout, as the graph will mend the result.");
    d.integer("rounds", "100",
              "The most flattenings. 0 stops after the selected paths and the cuts to a disk.")
        .min("0")
        .max("10000");
  }

  void check(const Context& context) const override {
    if (context.has("threshold") && context.has("count"))
      throw Refused("select vertices either by threshold or by count, not both");
    if (context.integer("rounds") == 0 && (context.has("max-strain") || context.text("overlap") == "forbid"))
      throw Refused("to keep max-strain or to forbid overlap takes at least one round");
  }

  Surface cut(const Surface& mesh, const Context& context) const override {
    DartOptions options = read_options(context);
    options.cones = mesh.get(arrays::cone);
    // Each round goes on from the best one's surface, on which a flattener may have left a head start.
    Surface latest = mesh;
    Surface best = mesh;
    options.keep = [&] { best = latest; };
    options.flatten = [&](const std::vector<std::uint8_t>& seam) {
      latest = guiding_layout(best.with(arrays::seam, seam), context, context.text("mender")).surface;
      const auto uv = latest.get(arrays::uv);
      return std::vector<Vec2>(uv.begin(), uv.end());
    };
    Darts darts = cut_darts(mesh_of(mesh), mesh.get(arrays::seam), options);
    report(darts, options, mesh.positions().size(), context);
    return best.with(arrays::seam, std::move(darts.seam));
  }

 private:
  static DartOptions read_options(const Context& context) {
    DartOptions options;
    if (context.has("threshold")) options.selection.threshold = context.number("threshold");
    if (context.has("count")) options.selection.count = context.integer("count");
    options.selection.saddles = context.boolean("saddles");
    if (context.has("max-strain")) options.max_strain = context.number("max-strain");
    options.part_overlaps = context.text("overlap") == "forbid";
    options.rounds = context.integer("rounds");
    options.should_stop = [&context](double share) {
      context.progress(share);
      return context.out_of_time();
    };
    return options;
  }

  static void report(const Darts& darts, const DartOptions& options, std::size_t vertices,
                     const Context& context) {
    context.figure("selected", static_cast<double>(darts.selected));
    context.figure("cut_edges", static_cast<double>(darts.edges));
    context.figure("cut_length_mm", darts.length);
    context.figure("rounds", static_cast<double>(darts.rounds));
    constexpr std::size_t many = 100;
    if (options.selection.threshold && darts.selected > many && 4 * darts.selected > vertices) {
      context.warn(
          fmt::format("the threshold selects {} of {} vertices, which shreds the surface; where curvature is "
                      "even, leave it unset and let max-strain decide",
                      darts.selected, vertices));
    }
    const std::string after =
        fmt::format("after {}{}", counted(darts.rounds, "round"),
                    darts.rounds == options.rounds ? ", which is all that 'rounds' allows"
                    : context.out_of_time()        ? ", when the time ran out"
                                                   : ", with nothing left to cut");
    if (darts.flipped > 0)
      context.missed(
          fmt::format("the flattener still flips {} {}", counted(darts.flipped, "triangle"), after));
    if (darts.overlaps > 0) context.missed("a piece still overlaps itself " + after);
    if (darts.strain > options.max_strain.value_or(infinity)) {
      context.missed(fmt::format("max-strain is {:g}%, but strain_p99_pct is still {:.4g} {}",
                                 100 * *options.max_strain, 100 * darts.strain, after));
    }
  }
};

SEAMLINE_NODE(CutDarts, "cut.darts");

}  // namespace
}  // namespace seamline
