// The node that nests on pages or a roll.
#include "common/missed.h"
#include "layout/nest/adapter.h"
#include "layout/sheets/drawing.h"
#include "layout/sheets/page.h"

namespace seamline {
namespace {

/// In millimetres: enough to tell the pages apart in a picture of the whole layout.
constexpr double page_distance = 10;
/// A model that is far too large would give a message for each of its pieces.
constexpr std::size_t most_named = 10;

/// People wait a second for a pattern, and pay for each centimetre of it.
constexpr double roll_effort = 16;

Vec2 size_of(const NestShape& shape, const NestPlacement& placement) {
  Box<2> box;
  for (const std::vector<Vec2>& loop : shape.loops) box.add(box_along(loop, placement.axis));
  return box.size();
}

void report_oversize(const Context& context, std::span<const NestShape> shapes, const Nesting& nesting,
                     const Vec2& room) {
  std::size_t count = 0;
  for (Index p = 0; p < shapes.size(); ++p) {
    const NestPlacement& placement = nesting.placements[p];
    if (nesting.rooms[placement.sheet] == room || ++count > most_named) continue;
    const Vec2 size = size_of(shapes[p], placement);
    context.missed(
        fmt::format("piece {} is {:g} x {:g} mm and does not fit the page's room of {:g} x {:g} mm, so it "
                    "has a larger sheet",
                    piece_name(p), size[0], size[1], room[0], room[1]));
  }
  if (count > most_named) context.missed(fmt::format("and {} more of this kind", count - most_named));
}

/// `area` is that of the material, in square millimetres, and `used` the pieces' share of it.
void report_material(const Context& context, const std::string& what, std::size_t sheets, double area,
                     double used) {
  context.figure("sheets", static_cast<double>(sheets));
  context.figure("material_mm2", area);
  context.figure("used_pct", 100 * used);
  if (!what.empty())
    context.note(
        fmt::format("the pieces take {} ({:.3g} m2), and cover {:.0f}% of it", what, area / 1e6, 100 * used));
}

Surface on_pages(const Surface& in, std::span<const NestShape> shapes, const Context& context) {
  const Page page = page_of(context);
  const Box<2> room = page.room();
  const SheetSearch search = search_of(context, 1);
  const Nesting nesting =
      nest(shapes, {room.size(), context.number("gap"), search.turns, search.seed, search.proceed});
  const bool tiles = context.text("oversize") == "allow";
  if (!tiles) report_oversize(context, shapes, nesting, room.size());
  std::vector<Vec<4>> boxes;
  double left = 0;
  double area = 0;
  for (const Vec2& own : nesting.rooms) {
    const Vec2 size = page.size + (own - room.size());
    boxes.push_back({left, 0, size[0], size[1]});
    left += size[0] + page_distance;
    area += own[0] * own[1];
  }
  report_material(context, tiles ? counted(boxes.size(), "sheet") : "", boxes.size(), area, nesting.used);
  return laid_out(in, nesting, std::move(boxes), room.low).with(arrays::sheet_margin, {page.margin});
}

Surface on_roll(const Surface& in, std::span<const NestShape> shapes, const Context& context) {
  const double asked = context.number("roll-width");
  const Nesting nesting = nest_on_roll(shapes, asked, context.number("gap"), search_of(context, roll_effort));
  const auto [width, length] = nesting.rooms[0];
  if (width > asked) {
    std::vector<double> widths;
    for (Index p = 0; p < shapes.size(); ++p) widths.push_back(size_of(shapes[p], nesting.placements[p])[0]);
    const auto widest = static_cast<Index>(std::max_element(widths.begin(), widths.end()) - widths.begin());
    miss_limit(context, "roll",
               fmt::format("piece {} does not fit a roll of {:g} mm, so the sheet is {:g} mm wide",
                           piece_name(widest), asked, width),
               {advice_on_roll});
  }
  context.figure("width_mm", width);
  context.figure("length_mm", length);
  report_material(context, fmt::format("{:.0f} mm of a roll {:g} mm wide", std::ceil(length), width), 1,
                  width * length, nesting.used);
  return laid_out(in, nesting, {{0, 0, width, length}});
}

class Nest : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Nests the pieces by their outlines on as few pages as it can, or on a roll.\nThey are never "
        "mirrored or "
        "scaled. A piece that fits no page gets a larger sheet of its own.");
    d.input("in", Stage::flat, "The pieces, with their tabs if they have any.");
    declare_page(d, "A4", "The size of the sheets.");
    d.length(
         "roll-width", Declaration::optional,
         "In place of pages: one sheet without margins, this wide along x and as short as possible along y.")
        .min("0.001mm");
    d.choice(
        "oversize", "forbid allow", "forbid",
        "Whether a piece that fits no page gives status 4. One that is too wide for a roll always does.");
    d.length("gap", "2mm", "The least distance between pieces.").min("0mm");
    declare_turns(d);
    d.output(Stage::sheets);
  }

  void check(const Context& context) const override { page_of(context); }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    return (context.has("roll-width") ? on_roll : on_pages)(in, shapes_of(in), context);
  }
};

SEAMLINE_NODE(Nest, "layout.nest");

}  // namespace
}  // namespace seamline
