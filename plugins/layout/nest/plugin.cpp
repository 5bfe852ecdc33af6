#include "common/adapter.h"
#include "layout/nest/nest.h"
#include "layout/sheets/drawing.h"
#include "layout/sheets/page.h"

namespace seamline {
namespace {

constexpr const char* turn_words = "any quarter half none";
/// In millimetres: enough to tell the pages apart in a picture of the whole layout.
constexpr double page_distance = 10;
/// A model that is far too large would give a message for each of its pieces.
constexpr std::size_t most_named = 10;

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

void report_oversize(const Context& context, std::span<const NestShape> shapes, const Nesting& nesting,
                     const Vec2& room) {
  std::size_t count = 0;
  for (Index p = 0; p < shapes.size(); ++p) {
    const NestPlacement& placement = nesting.placements[p];
    if (nesting.rooms[placement.sheet] == room || ++count > most_named) continue;
    Box<2> box;
    for (const std::vector<Vec2>& loop : shapes[p].loops) box.add(box_along(loop, placement.axis));
    context.missed(
        fmt::format("piece {} is {:g} x {:g} mm and does not fit the page's room of {:g} x {:g} mm, so it "
                    "has a larger sheet",
                    piece_name(p), box.size()[0], box.size()[1], room[0], room[1]));
  }
  if (count > most_named) context.missed(fmt::format("and {} more of this kind", count - most_named));
}

class Nest : public Node {
 public:
  void declare(Declaration& d) const override {
    d.help(
        "Nests the pieces by their outlines on as few pages as it can.\nThey are never mirrored or scaled. A "
        "piece that fits no page gets a larger sheet of its own.");
    d.input("in", Stage::flat, "The pieces, with their tabs if they have any.");
    declare_page(d, "A4", "The size of the sheets.");
    d.length("gap", "2mm", "The least distance between pieces.").min("0mm");
    d.choice("turns", turn_words, "any", "How pieces may be turned, unless they are marked as upright.");
    d.output(Stage::sheets);
  }

  void check(const Context& context) const override { page_of(context); }

  Surface run(const Context& context) const override {
    const Surface in = context.input();
    const Page page = page_of(context);
    const Box<2> room = page.room();
    const std::vector<NestShape> shapes = shapes_of(in);
    const auto proceed = [&](double share) {
      context.progress(share);
      return !context.out_of_time();
    };
    const Nesting nesting = nest(shapes, {.room = room.size(),
                                          .gap = context.number("gap"),
                                          .turns = chosen<Turns>(context, "turns", turn_words),
                                          .seed = context.seed(),
                                          .proceed = proceed});
    report_oversize(context, shapes, nesting, room.size());
    context.figure("sheets", static_cast<double>(nesting.rooms.size()));
    context.figure("used_pct", 100 * nesting.used);

    std::vector<Vec<4>> boxes;
    double left = 0;
    for (const Vec2& own : nesting.rooms) {
      const Vec2 size = page.size + (own - room.size());
      boxes.push_back({left, 0, size[0], size[1]});
      left += size[0] + page_distance;
    }
    std::vector<Index> sheet;
    for (const NestPlacement& placement : nesting.placements) sheet.push_back(placement.sheet);
    const auto piece = in.get(arrays::piece);
    const auto old_uv = in.get(arrays::uv);
    std::vector<Vec2> uv(old_uv.size());
    for (std::size_t corner = 0; corner < uv.size(); ++corner) {
      const NestPlacement& placement = nesting.placements[piece[corner / 3]];
      uv[corner] = placement(old_uv[corner]) + room.low + Vec2{boxes[placement.sheet][0], 0};
    }
    return in.with(arrays::uv, std::move(uv))
        .with(arrays::sheet, std::move(sheet))
        .with(arrays::sheet_box, std::move(boxes))
        .with(page_margin, {page.margin});
  }
};

SEAMLINE_NODE(Nest, "layout.nest");

}  // namespace
}  // namespace seamline
