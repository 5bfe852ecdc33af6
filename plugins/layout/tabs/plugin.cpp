#include "layout/finish/node.h"
#include "layout/sheets/tab_seeds.h"

namespace seamline {
namespace {

constexpr const char* numberings = "outline gluing";
/// Paper does not stretch by this share.
constexpr double most_strain = 1e-3;

void warn_if_stretched(const Surface& surface, const Context& context) {
  const Mesh mesh = mesh_of(surface);
  const auto uv = surface.get(arrays::uv);
  for (Index side = 0; side < uv.size(); ++side) {
    const double error = std::abs(norm(uv[next_side(side)] - uv[side]) - mesh.length(side));
    if (error <= std::max(most_strain * mesh.length(side), narrowest_cut)) continue;
    return context.warn(
        fmt::format("the pieces are stretched, first at face {}, so paper will not take the model's shape",
                    face_number(surface, side / 3)));
  }
}

void report_tabs(const Surface& surface, const Finish& finish, const Context& context) {
  const auto good =
      std::ranges::count_if(finish.tabs.all, [](const Tab& tab) { return tab.depth >= good_tab_depth; });
  if (!finish.seams.empty())
    context.figure("tabs_2mm_pct",
                   100 * static_cast<double>(good) / static_cast<double>(finish.seams.size()));
  std::vector<Index> without;
  for (const BareStretch& bare : finish.tabs.bare) without.push_back(finish.seams[bare.seam].sides[0][0]);
  report_edges(surface, without, "edges_without_tab", "no room for a tab at {}{}; use tape there", context,
               "cut edge");
  report_edges(surface, finish.slits, "slit_edges",
               "your seams do not open in the plane at {}{}, so they are slit with no tab; use tape there",
               context, "edge");
}

/// Those that are less deep than is good, or than was asked for if that is less.
void report_shallow_tabs(const Surface& surface, const Finish& finish, double width, const Context& context) {
  const Mesh mesh = mesh_of(surface);
  const double wanted = std::min(good_tab_depth, seed_core * width);
  Findings shallow;
  for (const Tab& tab : finish.tabs.all) {
    if (tab.depth >= wanted) continue;
    shallow.add([&] {
      const Index side = tab.sides[tab.sides.size() / 2];
      const auto [low, high] =
          std::minmax({mesh.number(tail(mesh.triangles, side)), mesh.number(head(mesh.triangles, side))});
      return Spot{0.5 * (mesh.corner(side) + mesh.corner(next_side(side))),
                  face_number(surface, side / 3),
                  {low, low != 0 ? high : 0}};
    });
  }
  const std::string where = report_findings(context, "shallow_tabs", shallow);
  if (shallow.count == 0) return;
  context.warn(fmt::format("{} less than {:.2g} mm deep{}; use tape there, or a larger size",
                           counted(shallow.count, "tab is", "tabs are"), wanted, where));
}

void check_lacking(const Surface& surface, const Finish& finish, const Context& context) {
  std::vector<double> lacking(finish.seams.size());
  for (const Index seam : finish.unnumbered) lacking[seam] = finish.seams[seam].length();
  for (const BareStretch& bare : finish.tabs.bare) lacking[bare.seam] = bare.length();
  if (const double share = share_lacking(surface, finish, lacking); share > most_lacking) {
    context.missed(fmt::format(
        "{:.0f}% of the cuts' length lacks a tab or a number (pieces count by area), so the "
        "model can hardly be built; most of that is on {}, and a larger --size or a lower --faces would help",
        100 * share, part_lacking(surface, finish, lacking)));
  }
}

class Tabs : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Makes a net into a paper model: outlines with glue tabs, folds, edge numbers and piece names.\nThey "
        "follow their pieces through layout.nest, and write.sheets and write.cutter draw them.");
    d.input("in", Stage::flat, "The net, at true size.");
    d.length("width", usual_tab_text, "How far a tab reaches from its edge, where it has room. 0 gives none.")
        .min("0mm");
    d.length("label-height", "2.5mm",
             "Of the edge numbers. Where they lack room they shrink, down to 1.5 mm.")
        .min("1.5mm")
        .max("100mm");
    d.choice("numbering", numberings, "outline",
             "The numbers rise along the outlines, or in the order for gluing, sharp edges first.");
    d.boolean("arrows", "false", "Draw an arrow of one colour along both copies of each run of cut edges.");
    d.boolean("angles", "false", "Write beside each fold how many degrees it bends.");
    d.angle("least-fold", "0.1deg", "An edge that bends by less gets no fold line.")
        .min("0.1deg")
        .max("180deg");
    d.output(Stage::flat);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    warn_if_stretched(in, context);
    FinishOptions options = paper_options(context.number("width"));
    options.number_height = context.number("label-height");
    options.numbering = chosen<Numbering>(context, "numbering", numberings);
    options.arrows = context.boolean("arrows");
    options.angles = context.boolean("angles");
    options.least_fold = context.number("least-fold");
    const Finish finish = finish_surface(in, options, context);
    context.figure("cut_edges", static_cast<double>(finish.seams.size()));
    context.figure("folds", static_cast<double>(finish.bends));
    if (options.tabs > 0) {
      report_tabs(in, finish, context);
      report_shallow_tabs(in, finish, options.tabs, context);
    }
    report_unnumbered(in, finish, "edges_without_number",
                      "no room for a readable number at {}{}; a larger size or fewer faces would help",
                      context, "cut edge");
    check_lacking(in, finish, context);
    report_unjoined(
        in,
        "faces meet without being joined at {}{}, where a tab may have to be glued on top, and not "
        "underneath",
        context, "cut edge");
    context.figure("pieces_without_name", static_cast<double>(finish.unnamed.size()));
    report_labels(finish, context, "fold");
    return with_finish(in, finish).without(arrays::flat_allowance).without(arrays::flat_joint);
  }
};

SEAMLINE_NODE(Tabs, "layout.tabs");

}  // namespace
}  // namespace seamline
