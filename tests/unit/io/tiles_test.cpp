// Sheets that are larger than the paper.
#include "io/print/tile_page.h"
#include "layout/finish/segments.h"
#include "support/properties.h"

namespace seamline {
namespace {

constexpr Vec2 room{190, 270};

Sheet sheet_with(const Line& outline) { return {{}, {}, {{{0, Role::outline, outline}}, {}}}; }

bool holds_point(const Box<2>& box, const Vec2& point) { return box.meets({point, point}); }

TEST(Tiles, ShowAllOfAPieceAndNoneIsBlank) {
  holds([](unsigned seed) {
    Line star;
    const int points = pick(5, 14);
    for (int i = 0; i < points; ++i)
      star.push_back(1.0 * pick(20, 900) * direction(seed + 2 * pi * i / points));
    const std::optional<Tiling> tiling = tile_sheet(sheet_with(star), room, pick(4, 40), seed % 2 == 0, 1e4);
    RC_ASSERT(tiling.has_value());
    const Line outline = closed_line(tiling->sheet.drawing.paths[0].points);
    RC_ASSERT(std::abs(orient(outline[0], outline[1], outline[2]) - orient(star[0], star[1], star[2])) <
              1e-6);
    std::vector<Segment> sides;
    add_segments(outline, sides);
    const SegmentIndex segments(sides);
    std::vector<Box<2>> windows;
    for (const Cell& cell : tiling->cells) {
      const Box<2>& window = windows.emplace_back(tiling->grid.window(cell));
      const Vec2 centre = 0.5 * (window.low + window.high);
      RC_ASSERT(segments.enclose(centre) || segments.meet({centre, {1, 0}, 0.5 * room}));
    }
    for (const Segment& side : sides) {  // The star is a fan of triangles around the origin.
      for (int along = 0; along <= 40; ++along) {
        for (int out = 0; out <= 20; ++out) {
          const Vec2 point = out / 20.0 * (side.from + along / 40.0 * (side.to - side.from));
          RC_ASSERT(std::any_of(windows.begin(), windows.end(),
                                [&](const Box<2>& w) { return holds_point(w, point); }));
        }
      }
    }
  });
}

TEST(Tiles, TurnAPieceOntoFewerPages) {
  const auto pages = [](double width, double height, bool may_turn) {
    const Sheet sheet = sheet_with({{0, 0}, {width, 0}, {width, height}, {0, height}});
    return tile_sheet(sheet, room, 10, may_turn, 1e4)->cells.size();
  };
  EXPECT_EQ(pages(260, 180, false), 2U);
  EXPECT_EQ(pages(260, 180, true), 1U);
  EXPECT_EQ(pages(10, 300, true), 1U);
  EXPECT_EQ(pages(369, 529, true), 4U);
  EXPECT_EQ(pages(371, 529, false), 6U);
  EXPECT_FALSE(tile_sheet(sheet_with({{0, 0}, {1e9, 0}, {0, 1e9}}), room, 10, true, 1e4));
}

TEST(Tiles, CroppingKeepsTheSizeAndJoinsNoSeparateStretches) {
  const Shape loop{{black_ink, 0.2}, {{{0, 1100}, {900, 1100}, {900, 1150}, {0, 1150}}}, true};
  const Picture page = cropped({{}, {{"lines", {}, {loop}}}}, {{500, 1000}, Vec2{500, 1000} + room}, Page{});
  const Shape& part = page.groups.at(0).shapes.at(0);
  EXPECT_FALSE(part.closed);
  ASSERT_EQ(part.lines.size(), 2U);
  EXPECT_DOUBLE_EQ(part.lines[0][0][1], Page{}.room().low[1] + 100);
  EXPECT_DOUBLE_EQ(part.lines[1][0][1], Page{}.room().low[1] + 150);
  EXPECT_NEAR(norm(part.lines[0][1] - part.lines[0][0]), room[0], 1.01);
}

}  // namespace
}  // namespace seamline
