#include "common/adapter.h"
#include "layout/nest/one_sheet.h"
#include "layout/sheets/drawing.h"
#include "layout/sheets/page.h"

namespace seamline {
namespace {

constexpr const char* turn_words = "any quarter half none";
/// In millimetres: enough to tell the pages apart in a picture of the whole layout.
constexpr double page_distance = 10;
/// A model that is far too large would give a message for each of its pieces.
constexpr std::size_t most_named = 10;

/// People wait a second for a pattern, and pay for each centimetre of it.
constexpr double roll_effort = 16;
/// The time to nest an atlas keeps in step with the time to cut it: it grows with the faces, between these.
constexpr double least_faces = 10'000;
constexpr double most_faces = 100'000;

std::vector<NestShape> shapes_of(const Surface& in) {
  const auto piece = in.get(arrays::piece);
  const auto upright = in.get(arrays::upright);
  std::vector<NestShape> shapes(1 + *std::max_element(piece.begin(), piece.end()));
  for (Path& path : drawing_of(in).paths) {
    if (path.role == Role::outline || path.role == Role::hole)
      shapes[path.piece].loops.push_back(std::move(path.points));
  }
  for (Index p = 0; p < shapes.size(); ++p) {
    if (shapes[p].loops.empty())
      throw Refused(fmt::format("piece {} has no outline: a closed surface needs a seam", piece_name(p)));
    shapes[p].upright = !upright.empty() && upright[p] != 0;
  }
  return shapes;
}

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

SheetSearch search_of(const Context& context, double effort) {
  return {chosen<Turns>(context, "turns", turn_words), effort, context.seed(), [&context](double share) {
            context.progress(share);
            return !context.out_of_time();
          }};
}

/// Each room starts at `margin` within its sheet's box, and all is then multiplied by `scale`.
Surface laid_out(const Surface& in, const Nesting& nesting, std::vector<Vec<4>> boxes,
                 const Vec2& margin = {}, double scale = 1) {
  std::vector<Index> sheet;
  for (const NestPlacement& placement : nesting.placements) sheet.push_back(placement.sheet);
  const auto piece = in.get(arrays::piece);
  const auto old_uv = in.get(arrays::uv);
  std::vector<Vec2> uv(old_uv.size());
  for (std::size_t corner = 0; corner < uv.size(); ++corner) {
    const NestPlacement& placement = nesting.placements[piece[corner / 3]];
    uv[corner] = scale * (placement(old_uv[corner]) + margin + Vec2{boxes[placement.sheet][0], 0});
  }
  return in.with(arrays::uv, std::move(uv))
      .with(arrays::sheet, std::move(sheet))
      .with(arrays::sheet_box, std::move(boxes));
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
  return laid_out(in, nesting, std::move(boxes), room.low).with(page_margin, {page.margin});
}

Surface on_roll(const Surface& in, std::span<const NestShape> shapes, const Context& context) {
  const double asked = context.number("roll-width");
  const Nesting nesting = nest_on_roll(shapes, asked, context.number("gap"), search_of(context, roll_effort));
  const auto [width, length] = nesting.rooms[0];
  if (width > asked) {
    std::vector<double> widths;
    for (Index p = 0; p < shapes.size(); ++p) widths.push_back(size_of(shapes[p], nesting.placements[p])[0]);
    const auto widest = static_cast<Index>(std::max_element(widths.begin(), widths.end()) - widths.begin());
    context.missed(fmt::format("piece {} does not fit a roll of {:g} mm, so the sheet is {:g} mm wide",
                               piece_name(widest), asked, width));
  }
  context.figure("width_mm", width);
  context.figure("length_mm", length);
  report_material(context, fmt::format("{:.0f} mm of a roll {:g} mm wide", std::ceil(length), width), 1,
                  width * length, nesting.used);
  return laid_out(in, nesting, {{0, 0, width, length}});
}

void declare_turns(Declaration& d) {
  d.choice("turns", turn_words, "any", "How pieces may be turned, unless they are marked as upright.");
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

double atlas_effort(const Context& context, std::size_t faces) {
  constexpr double low = 0.25;
  constexpr double high = 64;
  const std::string effort = context.text("effort");
  if (effort == "high") return high;
  return (effort == "low" ? low : 1) * std::clamp(static_cast<double>(faces), least_faces, most_faces) /
         least_faces;
}

class Atlas : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Scales all pieces by one factor, and nests them by their outlines in the unit square.\nThey are "
        "never "
        "mirrored.");
    d.input("in", Stage::flat, "The pieces.");
    d.integer("resolution", "1024", "The side of the texture, in texels.").min("1").max("1048576");
    d.number("padding", "2",
             "The least distance between pieces, in texels. They keep half of it from the border, so that it "
             "holds "
             "where the texture repeats.")
        .min("0");
    d.choice("effort", "low normal high", "normal", "How long to search for a tighter nesting.");
    declare_turns(d);
    d.output(Stage::sheets);
  }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    const std::vector<NestShape> shapes = shapes_of(in);
    const double resolution = context.number("resolution");
    const double asked = context.number("padding");
    const double most = most_padding(shapes.size());
    const double padding = std::min(asked, most * resolution);
    if (padding < asked) {
      context.missed(
          fmt::format("a padding of {:g} texels leaves no room for {} at a resolution of {}, so it is only "
                      "{:.3g}; it needs a "
                      "resolution of at least {}",
                      asked, counted(shapes.size(), "piece"), resolution, padding, std::ceil(asked / most)));
    }
    const Nesting nesting = nest_in_square(shapes, padding / resolution,
                                           search_of(context, atlas_effort(context, in.triangles().size())));
    const double side = nesting.rooms[0][0];
    context.figure("used_pct", 100 * nesting.used);
    context.figure("padding", padding);
    context.figure("texels_per_mm", resolution / side);
    return laid_out(in, nesting, {{0, 0, 1, 1}}, {}, 1 / side);
  }
};

SEAMLINE_NODE(Atlas, "layout.atlas");
SEAMLINE_NODE(Nest, "layout.nest");

}  // namespace
}  // namespace seamline
