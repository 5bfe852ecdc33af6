// Shapes that fill their page or roll exactly, and rolls of several widths.
#include <seamline/geometry/plane/polygon.hpp>
#include "layout/nest/one_sheet.h"
#include "support/nesting.h"
#include "support/properties.h"

namespace seamline {
namespace {

TEST(ExactFit, AGridOfRectanglesFillsOnePageOrItsLengthOfRoll) {
  holds([](unsigned seed) {
    Random random(seed);
    const int columns = pick(1, 3);
    const int rows = pick(1, 3);
    const Vec2 size{0.1 * pick(200, 999), 0.1 * pick(200, 999)};
    const double gap = pick(0, 3);
    const Turns turns = pick(0, 1) == 0 ? Turns::any : Turns::half;
    Shapes all;
    for (int i = 0; i < columns * rows; ++i)
      all.push_back(turned(plate(size[0], size[1]), turns == Turns::any ? 7 * random.share() : 0));
    NestOptions options{{columns * (size[0] + gap) - gap, rows * (size[1] + gap) - gap}, gap, turns};
    options.proceed = [](double) { return false; };
    const Nesting page = nest(all, options);
    const Nesting roll = nest_on_roll(all, options.room[0], gap, {turns, 0.05});
    RC_ASSERT(page.rooms == std::vector{options.room});
    RC_ASSERT(std::abs(page.used * options.room[0] * options.room[1] / (size[0] * size[1]) - columns * rows) <
              1e-9);
    RC_ASSERT(roll.rooms[0][0] == options.room[0]);
    RC_ASSERT(roll.rooms[0][1] < options.room[1] + 1e-6);
    if (gap == 0) return;  // Sides that touch may cross by their rounding.
    options.gap -= 1e-9;
    RC_ASSERT(fault_of(all, options, page) == "");
    options.room = roll.rooms[0];
    RC_ASSERT(fault_of(all, options, roll) == "");
  });
}

TEST(ExactFit, RectanglesOfSeveralSizesFillAPageBesideOneThatIsTooLarge) {
  const Shapes all{plate(70, 101), plate(400, 400), plate(130, 202), plate(70, 99)};
  const Nesting nesting = nest(all, {{202, 202}, 2});
  EXPECT_EQ(nesting.rooms.size(), 2U);
  EXPECT_EQ(fault_of(all, {{202, 202}, 2 - 1e-9}, nesting), "");
}

TEST(ExactFit, TheRoundingOfAFileIsForgivenButNoMore) {
  for (const double width : {190.004, 190.02}) {
    const Shapes all{plate(width, 200), plate(50, 50)};
    const bool fits = width < 190.01;
    EXPECT_EQ(nest(all, {{190, 270}, 2, Turns::never}).rooms.size(), fits ? 1U : 2U);
    EXPECT_EQ(nest_on_roll(all, 190, 2, {Turns::half}).rooms[0][0] == 190, fits);
  }
}

TEST(ExactFit, TapersInterlockOnEveryRollThatIsWideEnough) {
  const NestShape taper = turned({{{{0, 0}, {80, 0}, {50, 400}, {30, 400}}}}, std::atan2(30, 400));
  for (const double width : {320, 330, 345, 360, 370, 400, 450})
    EXPECT_LT(nest_on_roll(Shapes(6, taper), width, 2, {Turns::half, 16}).rooms[0][1], 403) << width;
}

}  // namespace
}  // namespace seamline
