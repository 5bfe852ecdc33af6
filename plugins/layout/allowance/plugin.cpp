#include <seamline/geometry/mesh/measures.hpp>
#include "layout/finish/lost_holes.h"
#include "layout/finish/node.h"
#include "layout/sheets/room.h"

namespace seamline {
namespace {

constexpr const char* grain_words = "length x y z none";
/// A flattener that keeps the size stays well within this share of it.
constexpr double scale_tolerance = 0.05;
/// What is glued by tabs does not give by more than this, on all but the last hundredth of its area.
constexpr double stiff_strain = 0.01;

double flat_length(const Line& line) {
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i) length += norm(line[i] - line[i - 1]);
  return length;
}

double length_of_seams(const Finish& pattern) {
  double length = 0;
  for (const Seam& seam : pattern.seams) length += seam.length();
  return length;
}

void check_strains(const Strains& strains, Joinery joint, const Context& context) {
  if (std::abs(strains.scale - 1) > scale_tolerance)
    context.missed(fmt::format("the pieces are not at true size, but {:.3g} times as large", strains.scale));
  if (joint != Joinery::tabs) return;
  if (const double strain = strains.quantile(0.99); strain > stiff_strain) {
    context.warn(fmt::format(
        "the pieces are stretched by {:.1f}%, so stiff sheet will not take the model's shape", 100 * strain));
  }
}

void report_seams(const Surface& surface, const Finish& pattern, bool sewn, const Context& context) {
  const double length = length_of_seams(pattern);
  std::vector<std::string> rows;
  for (const Seam& seam : pattern.seams) {
    rows.push_back(fmt::format(R"({{"number": {}, "pieces": ["{}", "{}"], "lengths_mm": [{:.2f}, {:.2f}]}})",
                               rows.size() + 1, piece_name(seam.pieces[0]), piece_name(seam.pieces[1]),
                               flat_length(seam.banks[0]), flat_length(seam.banks[1])));
  }
  context.figure("seams", static_cast<double>(rows.size()));
  context.figure("seams_mm", length);
  context.detail("seam_list", "[" + join(rows, ",") + "]");
  context.figure("narrow_allowance_pct", length > 0 ? 100 * pattern.narrow / (2 * length) : 0);

  std::vector<double> lacking(pattern.seams.size());
  for (const Index seam : pattern.unnumbered) lacking[seam] = pattern.seams[seam].length();
  report_unnumbered(surface, pattern, "seams_without_number",
                    "no room for a readable number on a side of {}{}; a larger size would help", context,
                    "seam");
  if (const double share = share_lacking(surface, pattern, lacking); share > most_lacking) {
    context.missed(
        fmt::format("{:.0f}% of the seams' length lacks a number (pieces count by area), so the pattern can "
                    "hardly be {}; most of that is on {}; check --size and --units",
                    100 * share, sewn ? "sewn" : "joined", part_lacking(surface, pattern, lacking)));
  }
  report_unjoined(
      surface,
      sewn ? "faces meet without being joined at {}{}, which are drawn as hems, with no number or notch"
           : "faces meet without being joined at {}{}, which get no tab, number or mark",
      context, "edge");
}

void report_teeth(const Surface& surface, const Finish& pattern, double depth, const Context& context) {
  const Mesh mesh = mesh_of(surface);
  std::vector<double> lacking(pattern.seams.size());
  Findings gaps;
  for (const BareStretch& bare : pattern.tabs.bare) {
    const Seam& seam = pattern.seams[bare.seam];
    lacking[bare.seam] += bare.length();
    // Tabs leave as much open between their own flanks.
    if (bare.length() < std::min(depth, seam.length())) continue;
    gaps.add([&] {
      const double middle = (bare.stations[0] + bare.stations[1]) / 2;
      const auto after = std::lower_bound(seam.stations.begin() + 1, seam.stations.end(), middle);
      const Index side = seam.sides[0][after - seam.stations.begin() - 1];
      const double back = *after > middle ? (*after - middle) / mesh.length(side) : 0;
      return Spot{back * mesh.corner(side) + (1 - back) * mesh.corner(next_side(side)),
                  face_number(surface, side / 3)};
    });
  }
  const double share = share_lacking(surface, pattern, lacking);
  context.figure("tabs", static_cast<double>(pattern.tabs.all.size()));
  const double length = length_of_seams(pattern);
  context.figure("without_tab_pct",
                 length > 0 ? 100 * std::accumulate(lacking.begin(), lacking.end(), 0.0) / length : 0);
  const std::string where = report_findings(context, "stretches_without_tab", gaps);
  if (gaps.count > 0) {
    context.warn(fmt::format("no room for tabs on {} of seam{}; use tape there",
                             counted(gaps.count, "stretch", "stretches"), where));
  }
  if (share > most_lacking) {
    context.missed(
        fmt::format("{:.0f}% of the seams' length has no room for tabs (pieces count by area), so the model "
                    "can hardly be glued; most of that is on {}; check --size and --units, or join it edge "
                    "to edge with --tabs 0",
                    100 * share, part_lacking(surface, pattern, lacking)));
  }
}

void report_pieces(const Finish& pattern, const Context& context) {
  context.figure("area_mm2", pattern.area);
  context.figure("bends", static_cast<double>(pattern.bends));
  report_labels(pattern, context, "bend");
  if (!pattern.off_axis.empty()) {
    context.note(fmt::format("the axis {} has no clear direction on {}, where the grain runs lengthwise",
                             context.text("grain"), some_pieces(pattern.off_axis)));
  }
}

class Allowance : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Makes flat pieces into a pattern: seam allowances or glue tabs, notches, seam numbers, names, grain "
        "arrows and bend lines.\nIt turns each piece so that its grain runs along y, which layout.nest keeps "
        "with turns=half.");
    d.input("in", Stage::flat, "The pieces, at true size.");
    d.length("width", "10mm", "Of the allowance, along seams and hems. With 0 the sewing line is the cut.")
        .min("0mm");
    d.length("tabs", "0mm",
             "The depth of the glue tabs on one side of each seam, if width is 0. 0 gives none.")
        .min("0mm");
    d.choice("grain", grain_words, "length",
             "Along each piece's length, or along an axis of the model. none draws no arrows.");
    d.choice("notches", "drawn cut", "drawn",
             "cut makes the outer half of each notch a slit in the allowance, for cutting machines.");
    d.angle("bends", "25deg",
            "A crease inside a piece gets a bend line from this angle on. In stiff sheet, so does any fold "
            "of a piece that is made of flats.")
        .min("1deg")
        .max("180deg");
    d.angle("least-fold", "1deg", "A fold that is gentler gets no line, even in stiff sheet.")
        .min("1deg")
        .max("180deg");
    d.boolean("rulings", "false",
              "Draw the straight lines about which curved pieces bend, every 10 degrees or so.");
    d.boolean("stiff", "false",
              "The material is stiff sheet, so the key speaks of joining, and not of sewing.");
    d.output(Stage::flat);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    const Mesh mesh = mesh_of(in);
    const FinishOptions options{.width = context.number("width"),
                                .grain = chosen<Grain>(context, "grain", grain_words),
                                .slit_notches = context.text("notches") == "cut",
                                .least_bend = context.number("bends"),
                                .least_fold = context.number("least-fold"),
                                .tabs = context.number("tabs"),
                                .rulings = context.boolean("rulings"),
                                .stiff = context.boolean("stiff")};
    require_room(mesh, options.width, options.tabs);
    check_strains(strains_of(mesh, in.get(arrays::uv)), options.joint(), context);
    const Finish pattern = finish_surface(in, options, context);
    const Joinery joint = options.joint();
    report_seams(in, pattern, joint == Joinery::sewn, context);
    if (joint == Joinery::tabs) report_teeth(in, pattern, options.tabs, context);
    if (options.width > 0) {
      report_edges(
          in, find_lost_holes(mesh, in.get(arrays::piece), pattern, options.width), "lost_holes",
          "lost {} in the allowance{}; cut along the sewing line there, or give a narrower allowance",
          context, "hole");
    }
    report_pieces(pattern, context);
    if (options.rulings) context.figure("rulings", static_cast<double>(pattern.rulings));
    return with_finish(in, pattern)
        .with(arrays::flat_allowance, {options.width})
        .with(arrays::flat_joint, {static_cast<std::uint8_t>(joint)});
  }
};

SEAMLINE_NODE(Allowance, "layout.allowance");

}  // namespace
}  // namespace seamline
