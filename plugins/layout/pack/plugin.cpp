#include "common/adapter.h"
#include "layout/pack/pack.h"

namespace seamline {
namespace {

class Pack : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Puts the pieces side by side on one sheet, by their bounding boxes.\nThey are never mirrored or "
        "scaled, and the sheet is as large as they need.");
    d.input("in", Stage::flat, "The pieces.");
    d.length("gap", Declaration::optional,
             "The least distance between pieces. Unset: up to 2% of the sheet's side.")
        .min("0mm");
    d.boolean("turn", "true", "Turn each piece to its smallest box, unless it is marked as upright.");
    d.output(Stage::sheets);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    PackOptions options;
    if (context.has("gap")) options.gap = context.number("gap");
    options.turn = context.boolean("turn");
    Packing packing = pack(
        mesh_of(in),
        {in.get(arrays::uv), in.get(arrays::piece), in.get(arrays::seam), in.get(arrays::upright)}, options);
    context.figure("width_mm", packing.size[0]);
    context.figure("height_mm", packing.size[1]);
    const Surface placed = in.with(arrays::uv, std::move(packing.uv));
    const auto piece = placed.get(arrays::piece);
    return placed.with(arrays::sheet, std::vector<Index>(1 + *std::max_element(piece.begin(), piece.end())))
        .with(arrays::sheet_box, {{0, 0, packing.size[0], packing.size[1]}});
  }
};

SEAMLINE_NODE(Pack, "layout.pack");

}  // namespace
}  // namespace seamline
