#include "layout/nest/one_sheet.h"

#include <tbb/task_arena.h>

#include "layout/nest/outline.h"
#include "support/nesting.h"
#include "support/properties.h"

namespace seamline {
namespace {

Shapes ragged_shapes(unsigned seed, int count) {
  Random random(seed);
  Shapes shapes(count);
  for (NestShape& shape : shapes) shape = ragged(random, 2 + 150 * std::pow(random.share(), 2));
  return shapes;
}

NestShape disk(double radius, int corners = 60) {
  NestShape shape{Loops(1)};
  for (int i = 0; i < corners; ++i) shape.loops[0].push_back(radius * direction(2 * pi * i / corners));
  return shape;
}

/// The border's half of the padding is taken off, and the rest is a room like any other.
std::string fault_in_square(const Shapes& shapes, double padding, Turns turns, Nesting nesting) {
  if (nesting.rooms.size() != 1 || nesting.rooms[0][0] != nesting.rooms[0][1]) return "no square";
  const double gap = padding * nesting.rooms[0][0];
  nesting.rooms[0] += {-gap, -gap};
  for (NestPlacement& placement : nesting.placements) placement.shift += {-gap / 2, -gap / 2};
  return fault_of(shapes, {nesting.rooms[0], gap, turns}, nesting);
}

double share_of_square(const Shapes& shapes, double padding) {
  const Nesting nesting = nest_in_square(shapes, padding, {});
  EXPECT_EQ(fault_in_square(shapes, padding, Turns::any, nesting), "");
  return nesting.used;
}

Vec2 roll_for(const Shapes& shapes, double width, Turns turns) {
  const Nesting nesting = nest_on_roll(shapes, width, 2, {turns});
  EXPECT_EQ(fault_of(shapes, {nesting.rooms[0], 2, turns}, nesting), "");
  return nesting.rooms[0];
}

TEST(Square, KeepsItsPromisesOnRaggedShapes) {
  holds([](unsigned seed) {
    const Shapes shapes = ragged_shapes(seed, pick(1, 14));
    const double padding = std::array{0.0, 0.002, 0.03, most_padding(shapes.size())}[pick(0, 3)];
    const auto turns = static_cast<Turns>(pick(0, 1) * pick(1, 3));
    RC_ASSERT(fault_in_square(shapes, padding, turns, nest_in_square(shapes, padding, {turns, 0.3, seed})) ==
              "");
  });
}

TEST(Roll, KeepsItsPromisesOnRaggedShapes) {
  holds([](unsigned seed) {
    const Shapes shapes = ragged_shapes(seed, pick(1, 14));
    const double width = std::array{30.0, 310.0, 5000.0}[pick(0, 2)];
    const double gap = std::array{0.0, 2.0, 40.0}[pick(0, 2)];
    const auto turns = static_cast<Turns>(pick(0, 1) * pick(1, 3));
    const Nesting nesting = nest_on_roll(shapes, width, gap, {turns, 0.3, seed});
    RC_ASSERT(fault_of(shapes, {nesting.rooms[0], gap, turns}, nesting) == "");
    RC_ASSERT(nesting.rooms[0][0] >= width);
    RC_ASSERT(nesting.rooms[0][0] <= std::max(width, 304.0));
  });
}

// The densest packings of 2, 3 and 4 equal circles in a square are proven.
TEST(Square, ComesNearTheBestPackingsOfCircles) {
  EXPECT_NEAR(share_of_square(Shapes(2, disk(1)), 0), 0.539, 0.01);
  EXPECT_NEAR(share_of_square(Shapes(4, disk(1e-6)), 0), pi / 4, 0.01);
  EXPECT_NEAR(share_of_square(Shapes(3, disk(1e6)), 0), 0.610, 0.015);
}

TEST(Square, FillsAHole) {
  NestShape frame = plate(100, 100);
  frame.loops.push_back(rectangle(80, 80, {10, 10}));
  std::reverse(frame.loops[1].begin(), frame.loops[1].end());
  EXPECT_NEAR(share_of_square({turned(plate(70, 70), 1), turned(frame, 2)}, 0), 0.85, 0.005);
}

TEST(Square, LaysRectanglesAlongTheTexels) {
  const Shapes shapes(9, turned(plate(1, 1), 0.4));
  const Nesting nesting = nest_in_square(shapes, 0.002, {});
  EXPECT_GT(nesting.used, 0.96);
  for (const NestPlacement& placement : nesting.placements) {
    const Vec2 side = placement(shapes[0].loops[0][1]) - placement(shapes[0].loops[0][0]);
    EXPECT_NEAR(side[0] * side[1], 0, 1e-9);
  }
}

TEST(Square, HoldsManyShapesAtAnyPaddingThatFits) {
  Shapes shapes(700, disk(1, 5));
  shapes[3] = disk(12);
  shapes[4] = {{{{5, 5}}}};
  EXPECT_GT(share_of_square(shapes, 0.002), 0.55);
  EXPECT_GT(share_of_square(shapes, most_padding(shapes.size())), 0.005);
}

TEST(Square, GivesTheSameOnAnyNumberOfThreads) {
  const auto used_on = [](int threads) {
    return tbb::task_arena(threads).execute(
        [] { return nest_in_square(ragged_shapes(3, 12), 0.002, {}).used; });
  };
  EXPECT_EQ(used_on(1), used_on(2));
}

TEST(Roll, PlacesWhatFitsExactly) {
  const Vec2 room = roll_for(Shapes(4, plate(94, 300)), 190, Turns::half);
  EXPECT_EQ(room[0], 190);
  EXPECT_NEAR(room[1], 602, 4);
}

TEST(Roll, TurnsOnlyAsTheGrainAllows) {
  EXPECT_EQ(roll_for({plate(300, 50)}, 100, Turns::half)[0], 300);
  EXPECT_EQ(roll_for({plate(300, 50)}, 100, Turns::quarter)[0], 100);
  const NestShape wedge{{{{0, 0}, {90, 0}, {0, 400}}}};
  EXPECT_NEAR(roll_for({wedge, wedge}, 100, Turns::half)[1], 400, 1);
  EXPECT_GT(roll_for({wedge, wedge}, 100, Turns::never)[1], 700);
}

TEST(Simplify, StraysNoFurtherThanItMay) {
  holds([](unsigned seed) {
    const Loops loops = ragged_shapes(seed, 1)[0].loops;
    const double tolerance = pick(1, 30);
    const std::vector<Vec2> kept = simplified(loops, tolerance)[0];
    for (const Vec2& point : loops[0]) {
      double least = infinity;
      for (std::size_t i = 0; i < kept.size(); ++i)
        least = std::min(least, squared_distance(point, kept[i], kept[(i + 1) % kept.size()]));
      RC_ASSERT(least <= tolerance * tolerance);
    }
  });
  EXPECT_LE(simplified(disk(1, 1000).loops, 0.01)[0].size(), 32);
}

}  // namespace
}  // namespace seamline
