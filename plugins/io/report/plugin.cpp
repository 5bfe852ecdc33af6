#include "common/adapter.h"
#include "io/report/page.h"

namespace seamline {
namespace {

class WriteReport : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Writes the result as one web page that works offline.\nIt shows the model beside the layout, and "
        "the run's measures, warnings, mends and graph.");
    d.input("in", Stage::flat, "The layout.");
    d.output_file("path", "report.html", "The file.");
  }

  Surface run(const Context& context) const override {
    const Surface layout = context.input();
    const std::string file = context.text("path");
    const PackedShape shape = pack_shape(layout, cuts_to_show(layout, context),
                                         [&](double share) { context.progress(0.9 * share); });
    write_page_start(shape, [&](std::string_view part) {
      context.progress(0.9);
      context.write(file, part);
    });
    context.detail("seamline.report", request_for_report(file));
    return {};
  }

 private:
  /// The faces are worth a look even if the tabs no longer fit them.
  static std::vector<Path> cuts_to_show(const Surface& layout, const Context& context) {
    try {
      return cuts_beside_faces(layout);
    } catch (const std::runtime_error& error) {
      context.warn(fmt::format("the page shows no tabs or allowances: {}", error.what()));
      return {};
    }
  }
};

SEAMLINE_NODE(WriteReport, "write.report");

}  // namespace
}  // namespace seamline
