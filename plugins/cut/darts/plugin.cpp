#include "cut/darts/darts.h"

namespace seamline::cutting::darts {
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
    const FirstCuts first = first_cuts(mesh, selection_of(context));
    context.figure("selected", static_cast<double>(first.selected));
    constexpr std::size_t many = 100;
    const std::size_t vertices = mesh.positions().size();
    if (context.has("threshold") && first.selected > many && 4 * first.selected > vertices) {
      context.warn(
          fmt::format("the threshold selects {} of {} vertices, which shreds the surface; where curvature is "
                      "even, leave it unset and let max-strain decide",
                      first.selected, vertices));
    }
    const Surface cut = after_rounds(first, context);
    report_new_cuts(cut, context);
    return cut.without(kept_seams);
  }

 private:
  static Selection selection_of(const Context& context) {
    Selection selection;
    if (context.has("threshold")) selection.threshold = context.number("threshold");
    if (context.has("count")) selection.count = context.integer("count");
    selection.saddles = context.boolean("saddles");
    return selection;
  }

  static Surface after_rounds(const FirstCuts& first, const Context& context) {
    if (context.integer("rounds") == 0) {
      context.figure("rounds", 0);
      return first.surface;
    }
    RepairSettings settings = settings_against_folds();
    if (context.has("max-strain")) settings.strain = context.number("max-strain");
    settings.allows_overlap = context.text("overlap") != "forbid";
    settings.most_rounds = context.integer("rounds");
    RepairLoop loop(Editor(first.surface), settings, guide_of(context, context.text("mender")));
    const Layout layout = cut_in_rounds(first, loop);
    loop.report(layout.check, context);
    return layout.flat;
  }

  static void report_new_cuts(const Surface& cut, const Context& context) {
    const Mesh mesh = mesh_of(cut);
    const auto seam = cut.get(arrays::seam);
    const auto given = cut.get(kept_seams);
    double edges = 0;
    double length = 0;
    for (Index side = 0; side < seam.size(); ++side) {
      if (seam[side] == 0 || given[side] != 0 || mesh.twin[side] > side) continue;
      ++edges;
      length += mesh.length(side);
    }
    context.figure("cut_edges", edges);
    context.figure("cut_length_mm", length);
  }
};

SEAMLINE_NODE(CutDarts, "cut.darts");

}  // namespace
}  // namespace seamline::cutting::darts
