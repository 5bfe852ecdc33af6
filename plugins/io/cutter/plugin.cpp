#include "io/cutter/formats.h"
#include "io/cutter/lettering.h"

namespace seamline {
namespace {

double units_per_mm(const std::string& choice) { return choice == "mm" ? 1 : std::stoi(choice) / 25.4; }

class WriteCutter : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Writes SVG and DXF for cutting machines.\nCuts are red, mountain folds blue, valley folds green, "
        "and marks black, each in a group or layer of its own. Labels are single strokes.");
    d.input("in", Stage::sheets, "The pieces on their sheets.");
    d.output_file("svg", "cut-*.svg", "The SVG files. The star is the sheet's number, or the piece's name.");
    d.output_file("dxf", "cut-*.dxf", "The DXF files, likewise. They are in millimetres.");
    d.choice("svg-units", "mm 72dpi 96dpi", "mm",
             "The unit of the SVG's coordinates, for programs that ignore its width and height.");
    d.choice("marks", "outside inside", "outside",
             "The side of the model that faces the tool, and gets the marks.");
    d.boolean("labels", "true", "Whether there are labels, guides, and a pattern's sewing lines and marks.");
    d.choice("folds", "solid dashed", "solid", "solid is for scoring, and dashed for perforating.");
    d.choice("cut-files", "sheets pieces", "sheets",
             "What a file holds. pieces gives one bare part, with only its cuts and folds.");
  }

  void check(const Context& context) const override {
    require_star(context, "svg");
    require_star(context, "dxf");
  }

  Surface run(const Context& context) const override {
    const bool whole = context.text("cut-files") == "sheets";
    const JobOptions options{whole && context.boolean("labels"), context.text("folds") == "dashed"};
    const auto write = [&](const std::string& part, const Sheet& sheet) {
      static_cast<void>(context.out_of_time());  // Only to notice an interruption.
      const Job job = job_of(context.text("marks") == "inside" ? from_behind(sheet) : sheet, options);
      context.write(file_name(context, "svg", part),
                    cutter_svg(job, units_per_mm(context.text("svg-units"))));
      context.write(file_name(context, "dxf", part), cutter_dxf(job));
    };
    const Surface layout = context.input();
    // A pattern's roll is the material itself, and no wider.
    const std::vector<Sheet> sheets = sheets_of(layout, !joint_of(layout));
    if (options.marks)
      warn_of_labels(context, sheets, has_strokes, "question marks stand for the letters beyond ASCII");
    for (std::size_t i = 0; i < sheets.size(); ++i) {
      context.progress(static_cast<double>(i) / static_cast<double>(sheets.size()));
      if (whole) {
        write(sheet_number(i), sheets[i]);
      } else {
        for (const auto& [piece, part] : single_pieces(sheets[i])) write(piece_name(piece), part);
      }
    }
    return {};
  }
};

SEAMLINE_NODE(WriteCutter, "write.cutter");

}  // namespace
}  // namespace seamline
