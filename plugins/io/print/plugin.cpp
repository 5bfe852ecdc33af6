#include "common/adapter.h"
#include "io/print/cover.h"
#include "io/print/paint.h"
#include "io/print/pdf.h"
#include "io/print/sheet_page.h"
#include "io/print/svg.h"

namespace seamline {
namespace {

constexpr double inch = 25.4;
/// Some PDF readers refuse a longer page.
constexpr double longest_page = 200 * inch;

class WriteSheets : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Writes the sheets for printing at true size, as one PDF and as SVG.\nEach page has a ruler, and the "
        "PDF "
        "begins with views of the model and a key. Textures and colours are printed on the faces, except for "
        "one light grey all over.");
    d.input("in", Stage::sheets, "The pieces on their sheets.");
    d.input("original", Stage::mesh, "The mesh that they were simplified from, to take the colours from.",
            SL_PORT_OPTIONAL);
    d.output_file("pdf", "sheets.pdf", "The PDF file.");
    d.output_file("svg", "sheet-*.svg", "The SVG files. The star is the sheet's number.");
    d.text("title", Declaration::optional, "The model's name. Of a path, only the file's name is shown.");
    d.choice(
        "marks", "outside inside", "outside",
        "The side of the model that shows folds and numbers. With inside, a model with colours is printed "
        "on both sides.");
    d.number("resolution", "200", "Of textures, in dots per inch. Very large pages get less.")
        .min("10")
        .max("2400");
    d.length("bleed", "1mm", "How far colours reach past the cuts.").min("0mm").max("50mm");
  }

  void check(const Context& context) const override { require_star(context, "svg"); }

  Surface run(const Context& context) const override {
    const Surface layout = context.input();
    const std::vector<Sheet> sheets = sheets_of(layout);
    const auto poll = [&] { static_cast<void>(context.out_of_time()); };
    const double density = context.number("resolution") / inch;
    const Typeface typeface;
    const Painter painter(layout, context.input("original"), {density, context.number("bleed"), poll});
    warn_of(context, painter.looks().warnings());
    const bool coloured = painter.looks().has_colours();
    const bool inside = context.text("marks") == "inside";
    const std::string path = context.text("title");
    const std::string title = path.substr(path.rfind('/') + 1);

    Pdf pdf(typeface);
    std::vector<Picture> cover =
        cover_pages(layout, sheets, {title, inside, inside && coloured, poll}, typeface);
    if (inside && coloured && cover.size() % 2 != 0) cover.push_back({cover[0].size});
    for (const Picture& picture : cover) context.write(context.text("pdf"), pdf.add(picture));

    double least_density = density;
    double longest = 0;
    for (Index i = 0; i < sheets.size(); ++i) {
      context.progress(i / static_cast<double>(sheets.size()));
      const Sheet& sheet = sheets[i];
      const auto write = [&](Picture picture, const char* side, const char* suffix) {
        const std::string name = fmt::format("Sheet {} of {}{}", i + 1, sheets.size(), side);
        picture.groups.push_back(footer(sheet.page, name, title, typeface));
        context.write(context.text("pdf"), pdf.add(picture));
        poll();
        context.write(file_name(context, "svg", sheet_number(i) + suffix), print_svg(picture));
      };
      const Raster ground = coloured ? painter.paint(sheet, i) : Raster();
      if (ground.rows() > 0) least_density = std::min(least_density, ground.density());
      longest = std::max({longest, sheet.page.size[0], sheet.page.size[1]});
      if (!inside) write(marked_page(sheet, ground, typeface), "", "");
      if (inside && coloured) write(clean_page(sheet, ground), ", outside", "");
      if (inside) write(marked_page(from_behind(sheet), {}, typeface), ", inside", coloured ? "-back" : "");
    }
    context.write(context.text("pdf"), pdf.finish());

    if (coloured) context.figure("resolution_dpi", least_density * inch);
    if (least_density < density)
      context.note(
          fmt::format("the colours have {:.0f} dots per inch, to save memory", least_density * inch));
    if (longest > longest_page)
      context.warn(
          fmt::format("a page is {:.0f} mm long, and some PDF readers stop at {:g}", longest, longest_page));
    return {};
  }
};

SEAMLINE_NODE(WriteSheets, "write.sheets");

}  // namespace
}  // namespace seamline
