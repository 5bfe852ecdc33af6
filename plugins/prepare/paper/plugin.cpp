#include "common/adapter.h"
#include "common/resized.h"
#include "layout/sheets/page.h"
#include "layout/sheets/tab_seeds.h"
#include "prepare/paper/size.h"

namespace seamline {
namespace {

class Size : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Sizes a paper model to fill a few pages, with edges that are easy to glue.\nIt scales about the "
        "origin. "
        "A model that has a size already keeps it, and is refused if that is too small to build.");
    d.input("in", Stage::mesh, "The mesh, with the faces that it will be built from.");
    d.text("given-size", Declaration::optional,
           "The reader's size and units, as text. Unless both are blank, the model keeps its size.");
    declare_page(d, "A4", "What it will be printed on.");
    d.length("tabs", usual_tab_text, "The width of its tabs.").min("0mm");
    d.output(Stage::mesh);
  }

  void check(const Context& context) const override { page_of(context); }

  Surface run(const Context& context) const override {
    Surface in = context.input();
    const Mesh mesh = mesh_of(in);
    const double tabs = context.number("tabs");
    const double given = size_of(mesh);
    const double fitting = size_for_pages(mesh, page_of(context).room().size(), tabs);
    if (context.has("given-size")) {
      if (const double least = least_size(mesh, tabs); given < least) {
        throw Refused(
            fmt::format("the model is {:.3g} mm long, too small for the tabs and numbers of {}, which need "
                        "{:.0f} mm; give a "
                        "--size such as {:g}mm, or say with --units what the file's numbers mean",
                        given, counted(mesh.triangles.size(), "face"), std::ceil(least), fitting));
      }
      context.figure("size_mm", given);
      return in;
    }
    context.figure("size_mm", fitting);
    context.note(fmt::format(
        "neither --size nor --units is given, so the model is fitted to its pages: it is {:g} mm long",
        fitting));
    std::vector<Vec3> positions;
    for (const Vec3& position : mesh.positions) positions.push_back(fitting / given * position);
    if (const auto rows = in.get(arrays::mirror); !rows.empty())
      in = in.with(arrays::mirror, {rows[0], rows[1], rows[2], fitting / given * rows[3]});
    if (const auto lines = in.get(arrays::glue_line); !lines.empty()) {
      std::vector<std::array<Vec3, 2>> scaled;
      for (const auto& [from, to] : lines) scaled.push_back({fitting / given * from, fitting / given * to});
      in = in.with(arrays::glue_line, std::move(scaled));
    }
    return in.with(arrays::position, std::move(positions))
        .with(arrays::source_scale, {resizing_of(in) * fitting / given});
  }
};

SEAMLINE_NODE(Size, "prepare.paper");

}  // namespace
}  // namespace seamline
