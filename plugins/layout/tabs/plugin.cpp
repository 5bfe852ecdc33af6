#include "layout/sheets/edge_reports.h"
#include "layout/sheets/tab_seeds.h"
#include "layout/tabs/paper_model.h"

namespace seamline {
namespace {

constexpr const char* numberings = "outline gluing";
/// Paper does not stretch by this share.
constexpr double most_strain = 1e-3;
/// A short edge without a tab or a number is held and placed by its neighbours, but not if there are more
/// than this share.
constexpr double most_lacking = 0.25;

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

void report_tabs(const Surface& surface, const PaperModel& model, const Context& context) {
  std::vector<Index> without;
  double good = 0;
  for (std::size_t i = 0; i < model.cuts.size(); ++i) {
    if (model.tab_depths[i] == 0) without.push_back(model.cuts[i]);
    if (model.tab_depths[i] >= good_tab_depth) ++good;
  }
  if (!model.cuts.empty())
    context.figure("tabs_2mm_pct", 100 * good / static_cast<double>(model.cuts.size()));
  report_edges(surface, without, "edges_without_tab", "no room for a tab at {}{}; use tape there", context);
  report_edges(surface, model.slits, "slit_edges",
               "your seams do not open in the plane at {}{}, so they are slit with no tab; use tape there",
               context, "edge");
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
    d.output(Stage::flat);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    warn_if_stretched(in, context);
    const PaperOptions options{context.number("width"),
                               context.number("label-height"),
                               chosen<Numbering>(context, "numbering", numberings),
                               context.boolean("arrows"),
                               context.boolean("angles"),
                               [&] { return context.out_of_time(); }};
    const PaperModel model =
        make_paper_model({mesh_of(in), in.get(arrays::uv), in.get(arrays::piece), in.get(arrays::seam),
                          in.get(arrays::source_seam), in.get(arrays::flat_tab_room)},
                         options);
    context.figure("cut_edges", static_cast<double>(model.cuts.size()));
    context.figure("folds", static_cast<double>(model.folds));
    if (options.tabs > 0) report_tabs(in, model, context);
    report_edges(in, model.unnumbered, "edges_without_number",
                 "no room for a readable number at {}{}; a larger size or fewer faces would help", context);
    if (model.share_lacking > most_lacking) {
      context.missed(
          fmt::format("{:.0f}% of the cuts' length lacks a tab or a number (pieces count by area), so the "
                      "model can hardly be built at this size",
                      100 * model.share_lacking));
    }
    report_edges(in, touching_boundaries(mesh_of(in)), "edges_without_partner",
                 "faces meet without being joined at {}{}, where a tab may have to be glued on top, and not "
                 "underneath",
                 context);
    context.figure("pieces_without_name", static_cast<double>(model.unnamed.size()));
    if (!model.unnamed.empty()) {
      context.warn(fmt::format("no room for the name on {}, first {}", counted(model.unnamed.size(), "piece"),
                               piece_name(model.unnamed[0])));
    }
    if (model.folds_without_angle > 0)
      context.note(fmt::format("no room for the angle at {}", counted(model.folds_without_angle, "fold")));
    return finished(in, model.drawing);
  }
};

SEAMLINE_NODE(Tabs, "layout.tabs");

}  // namespace
}  // namespace seamline
