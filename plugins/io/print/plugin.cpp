#include "common/adapter.h"
#include "io/print/paint.h"
#include "io/print/printer.h"

namespace seamline {
namespace {

constexpr double inch = 25.4;

class WriteSheets : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Writes the sheets for printing at true size, as one PDF and as SVG.\nEach page has a ruler, and the "
        "PDF "
        "begins with views of the model and a key. Textures and colours are printed on the faces, except for "
        "one light grey all over, and except on a pattern without tabs.");
    d.input("in", Stage::sheets, "The pieces on their sheets.");
    d.input("original", Stage::mesh, "The mesh that they were simplified from, to take the colours from.",
            SL_PORT_OPTIONAL);
    d.output_file("pdf", "sheets.pdf", "The PDF file.");
    d.output_file("svg", "sheet-*.svg", "The SVG files. The star is the page's number.");
    d.text("title", Declaration::optional, "The model's name. Of a path, only the file's name is shown.");
    d.choice(
        "marks", "outside inside", "outside",
        "The side of the model that shows folds and numbers. With inside, a model with colours is printed "
        "on both sides.");
    d.number("resolution", "200", "Of textures, in dots per inch. Very large pages get less.")
        .min("10")
        .max("2400");
    d.length("bleed", "1mm", "How far colours reach past the cuts.").min("0mm").max("50mm");
    declare_page(d, Declaration::optional,
                 "The paper that larger sheets are tiled over. Unset: each sheet is one page.");
    d.length("overlap", "10mm", "How much neighbouring tiles have in common.").min("4mm");
  }

  void check(const Context& context) const override {
    require_star(context, "svg");
    if (!context.has("page")) return;
    const Vec2 room = page_of(context).room().size();
    if (2 * context.number("overlap") > std::min(room[0], room[1])) {
      throw std::runtime_error(
          fmt::format("an overlap of {:g} mm is more than half of a page's room of {:g} x {:g} mm",
                      context.number("overlap"), room[0], room[1]));
    }
  }

  Surface run(const Context& context) const override {
    const Surface layout = context.input();
    const std::vector<Sheet> sheets = sheets_of(layout);
    const auto poll = [&] { static_cast<void>(context.out_of_time()); };
    const double density = context.number("resolution") / inch;
    std::optional<Painter> painter;
    if (const auto joint = joint_of(layout); !joint || joint == Joinery::tabs) {
      painter.emplace(layout, context.input("original"),
                      PaintOptions{density, context.number("bleed"), poll});
      warn_of(context, painter->looks().warnings());
    }
    const bool coloured = painter && painter->looks().has_colours();
    Printer printer(context, sheets, coloured);
    printer.print_cover(layout);

    double least_density = density;
    for (Index i = 0; i < sheets.size(); ++i) {
      const Raster ground = coloured ? painter->paint(sheets[i], i) : Raster();
      if (ground.rows() > 0) least_density = std::min(least_density, ground.density());
      printer.print_sheet(i, ground);
    }
    printer.finish();

    if (coloured) context.figure("resolution_dpi", least_density * inch);
    if (least_density < density)
      context.note(
          fmt::format("the colours have {:.0f} dots per inch, to save memory", least_density * inch));
    return {};
  }
};

SEAMLINE_NODE(WriteSheets, "write.sheets");

}  // namespace
}  // namespace seamline
