// Pages, and what a cutting machine gets of them.
#include <gmock/gmock.h>

#include <set>

#include <seamline/geometry/plane/polygon.hpp>
#include "io/cutter/formats.h"
#include "io/cutter/lettering.h"
#include "support/drawn_sheets.h"

namespace seamline {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<Line> lines_of(const Job& job, Operation operation, bool closed = false) {
  std::vector<Line> lines;
  for (const Stroke& stroke : job.strokes) {
    if (stroke.operation == operation && stroke.closed == closed) lines.push_back(stroke.points);
  }
  return lines;
}

TEST(Pages, EachHasItsOwnOrigin) {
  const Box<2> extent = extent_of(sheets_of(cards_at({{520, 70}}))[0].drawing);
  EXPECT_THAT(extent.low, ElementsAre(20, 30));
  EXPECT_THAT(extent.high, ElementsAre(50, 60));
}

TEST(Pages, ATightBoxGetsMarginsAndAFooter) {
  const Sheet sheet = sheets_of(cards_at({{500, 40}}).without(arrays::sheet_margin))[0];
  EXPECT_THAT(sheet.page.room().size(), ElementsAre(210, 297));
  EXPECT_EQ(extent_of(sheet.drawing).low, sheet.page.room().low);
}

TEST(Pages, NothingMayLieOffThePage) {
  const auto refuses =
      testing::ThrowsMessage<std::runtime_error>(HasSubstr("sheet 1 lies 2 mm off the page"));
  EXPECT_THAT([] { return sheets_of(cards_at({{682, 70}})); }, refuses);
  const Drawing label{{}, {{0, "1234", {501, 80}, {1, 0}, 2}}};
  EXPECT_THAT([&] { return sheets_of(with_drawing(cards_at({{520, 70}}), label)); }, refuses);
}

TEST(Pages, FromBehindFoldsChangeSidesAndLabelsStayReadable) {
  const Drawing back = from_behind(drawn_sheet()).drawing;
  EXPECT_GT(signed_area(back.paths[0].points), 0);
  EXPECT_EQ(back.paths[3].role, Role::valley);
  EXPECT_EQ(back.paths[4].role, Role::mountain);
  EXPECT_THAT(back.paths[3].points[0], ElementsAre(150, 30));
  EXPECT_THAT(back.labels[0].centre, ElementsAre(160, 45));
  EXPECT_THAT(quarter_turn(back.labels[0].axis), ElementsAre(0.8, 0.6));
}

TEST(Pages, AShortFoldShowsItsWholePattern) {
  for (const double length : {0.5, 3.0, 7.7, 100.0}) {
    for (const Role role : {Role::mountain, Role::valley}) {
      const std::vector<Line> lines = dashes({0, role, {{0, 0}, {length, 0}}});
      ASSERT_GE(lines.size(), 2);
      EXPECT_EQ(lines.front()[0][0], 0);
      EXPECT_NEAR(lines.back()[1][0], length, 1e-9);
      const double ratio = norm(lines[1][1] - lines[1][0]) / norm(lines[0][1] - lines[0][0]);
      EXPECT_NEAR(ratio, role == Role::mountain ? 0.1 : 1, 0.1);
    }
  }
}

TEST(Cutter, LettersStayInTheirBoxAndHaveNoLineTwice) {
  for (const char* text : {"1", "137B", "6.", "35°", "WMWM", "QJ", "0123456789ABCDEFGHJKLMNPQRSTUVWXYZ"}) {
    const Label label{0, text, {50, 45}, {0.6, -0.8}, 3};
    Box<2> ink;
    std::set<std::pair<Vec2, Vec2>> segments;
    for (const Line& stroke : strokes_of(label)) {
      for (const Vec2& point : stroke) ink.add(in_frame(point - label.centre, label.axis));
      for (std::size_t i = 1; i < stroke.size(); ++i)
        EXPECT_TRUE(segments.insert(std::minmax(stroke[i - 1], stroke[i])).second) << text;
    }
    EXPECT_LE(std::max(-ink.low[0], ink.high[0]), label.width() / 2) << text;
    EXPECT_NEAR(ink.high[1], 1.5, 1e-9) << text;
    EXPECT_NEAR(ink.low[1], -1.5, 1e-9) << text;
  }
}

TEST(Cutter, LettersAreNotMirrored) {
  const std::vector<Line> strokes = strokes_of({0, "L", {0, 0}, {1, 0}, 2});
  ASSERT_EQ(strokes.size(), 2);
  EXPECT_LT(strokes[0][0][0], 0);  // The stem is on the left, and the bar below.
  EXPECT_LT(strokes[1][0][1], 0);
}

TEST(Cutter, MarksComeFirstAndOutlinesLast) {
  const Job job = job_of(drawn_sheet(), {});
  EXPECT_TRUE(std::is_sorted(job.strokes.begin(), job.strokes.end(),
                             [](const Stroke& a, const Stroke& b) { return a.operation < b.operation; }));
  EXPECT_GT(lines_of(job, Operation::mark).size(), 4);
  EXPECT_THAT(lines_of(job, Operation::cut, true), ElementsAre(testing::SizeIs(3), testing::SizeIs(6)));
  EXPECT_EQ(job.strokes.back().points.size(), 6);
  EXPECT_EQ(job_of(drawn_sheet(), {.marks = false}).strokes.size(), 5);  // No tab, arrow, mark or label.
  EXPECT_GT(lines_of(job_of(drawn_sheet(), {.dashed = true}), Operation::valley).size(), 5);
}

TEST(Cutter, NoLineIsCutTwice) {
  Line outline{{0, 0}, {5, 0}, {5, 2}, {6, 4}, {5, 2}, {5, 0}, {9, 0}, {9, 9}, {0, 9}};
  for (std::size_t start = 0; start < outline.size(); ++start) {
    std::rotate(outline.begin(), outline.begin() + 1, outline.end());
    Sheet sheet;
    sheet.drawing.paths = {{0, Role::outline, outline},
                           {0, Role::hole, {{2, 7}, {3, 7}}},
                           {0, Role::valley, {{0, 5}, {9, 5}}},
                           {0, Role::valley, {{9, 5}, {0, 5}}}};
    const Job job = job_of(sheet, {});
    EXPECT_THAT(lines_of(job, Operation::cut, true),
                ElementsAre(Line{{0, 0}, {5, 0}, {9, 0}, {9, 9}, {0, 9}}));
    EXPECT_THAT(lines_of(job, Operation::cut),
                ElementsAre(Line{{3, 7}, {2, 7}}, Line{{6, 4}, {5, 2}, {5, 0}}));
    EXPECT_EQ(lines_of(job, Operation::valley).size(), 1);
  }
}

TEST(Cutter, SinglePiecesLieNearTheOrigin) {
  const auto parts = single_pieces(sheets_of(cards_at({{520, 70}, {600, 200}}))[0]);
  ASSERT_EQ(parts.size(), 2);
  EXPECT_THAT(extent_of(parts.at(1).drawing).low, ElementsAre(1, 1));
  EXPECT_THAT(parts.at(1).page.size, ElementsAre(32, 32));
}

TEST(Cutter, SvgKeepsItsSizeInOtherUnits) {
  const Job job{{254, 127}, {{Operation::valley, {{0, 0}, {25.4, 127}}}}};
  EXPECT_THAT(cutter_svg(job, 96 / 25.4),
              testing::AllOf(HasSubstr(R"(width="254mm" height="127mm" viewBox="0 0 960 480")"),
                             HasSubstr(R"(stroke="#00FF00")"), HasSubstr(R"(d="M0 480 L96 0")")));
}

}  // namespace
}  // namespace seamline
