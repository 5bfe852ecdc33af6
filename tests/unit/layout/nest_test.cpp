#include "layout/nest/nest.h"

#include <tbb/task_arena.h>

#include "support/nesting.h"
#include "support/properties.h"

namespace seamline {
namespace {

constexpr Vec2 a4_room{190, 270};

std::vector<Vec2> rooms_for(const Shapes& shapes, Turns turns = Turns::any, double gap = 2) {
  const NestOptions options{a4_room, gap, turns};
  const Nesting nesting = nest(shapes, options);
  EXPECT_EQ(fault_of(shapes, options, nesting), "");
  return nesting.rooms;
}

std::vector<Vec2> pages(std::size_t count) { return {count, a4_room}; }

/// Lets a search run for a few rounds only.
std::function<bool(double)> briefly() {
  return [rounds = 0](double share) mutable { return share < 0.5 || ++rounds <= 2; };
}

TEST(Nest, KeepsItsPromisesOnRaggedShapes) {
  holds([](unsigned seed) {
    Random random(seed);
    Shapes shapes(pick(1, 12));
    for (NestShape& shape : shapes) shape = ragged(random, 2 + 150 * std::pow(random.share(), 2));
    const NestOptions options{{1.0 * pick(100, 300), 1.0 * pick(100, 300)},
                              std::array{0.0, 0.1, 2.0, 15.0}[pick(0, 3)],
                              static_cast<Turns>(pick(0, 3)),
                              seed,
                              briefly()};
    RC_ASSERT(fault_of(shapes, options, nest(shapes, options)) == "");
  });
}

TEST(Nest, FindsTheOnlyDirectionThatFits) {
  holds([](unsigned seed) {
    Random random(seed);
    NestShape shape = ragged(random, 100);
    shape.upright = false;
    const NestOptions options{box_along(shape.loops[0], direction(7 * random.share())).size()};
    const Nesting nesting = nest({&shape, 1}, options);
    RC_ASSERT(nesting.rooms[0] == options.room);
    RC_ASSERT(fault_of({shape}, options, nesting) == "");
  });
}

TEST(Nest, FillsAHoleAndAHollow) {
  NestShape frame = plate(190, 270);
  frame.loops.push_back(rectangle(50, 50, {60, 100}));
  std::reverse(frame.loops[1].begin(), frame.loops[1].end());
  EXPECT_EQ(rooms_for({frame, turned(plate(44, 44), 1)}), pages(1));
  EXPECT_EQ(rooms_for({frame, plate(46.1, 46.1)}), pages(2));
  const NestShape cup{{{{0, 0}, {190, 0}, {190, 270}, {120, 270}, {120, 90}, {70, 90}, {70, 270}, {0, 270}}}};
  EXPECT_EQ(rooms_for({plate(170, 45), cup}), pages(1));
  EXPECT_EQ(rooms_for({plate(170, 45), cup}, Turns::half), pages(2));
}

TEST(Nest, PlacesWhatFitsExactly) {
  for (const Turns turns : {Turns::any, Turns::quarter, Turns::half, Turns::never})
    EXPECT_EQ(rooms_for({turned(plate(190, 270), 0), plate(94, 270), plate(94, 270)}, turns), pages(2));
  EXPECT_EQ(rooms_for({plate(270, 190)}, Turns::quarter), pages(1));
  EXPECT_EQ(rooms_for({turned(plate(190, 270), 0.123)}), pages(1));
}

TEST(Nest, LaysALongStripAlongTheDiagonal) {
  EXPECT_EQ(rooms_for({plate(329, 1)}), pages(1));
  EXPECT_NE(rooms_for({plate(329, 1)}, Turns::quarter), pages(1));
}

TEST(Nest, GivesWhatIsTooLargeASheetOfItsOwn) {
  EXPECT_EQ(rooms_for({plate(9, 9), plate(400, 20), plate(9, 9)}, Turns::quarter),
            (std::vector<Vec2>{a4_room, {190, 400}}));
  EXPECT_EQ(rooms_for({plate(190.1, 270)}, Turns::never), (std::vector<Vec2>{{190.1, 270}}));
}

TEST(Nest, KeepsTheGapAroundPointsAndLines) {
  const NestShape point{{{{5, 5}}}};
  EXPECT_EQ(rooms_for({point, plate(100, 0), plate(0, 100), point, plate(100, 1e-6), plate(1, 1)}), pages(1));
  EXPECT_EQ(rooms_for({point, point}, Turns::any, 1e6), pages(2));
}

TEST(Nest, KeepsTheGapAmongManyShapes) {
  Random random(1);
  Shapes shapes(450);
  for (NestShape& shape : shapes) shape = ragged(random, 3 + 20 * random.share());
  const NestOptions options{{100, 100}, 1, Turns::half, 0, briefly()};
  EXPECT_EQ(fault_of(shapes, options, nest(shapes, options)), "");
}

TEST(Nest, SavesAPageThatLargestFirstWastes) {
  Shapes shapes;
  for (const double width : {82, 82, 52, 52, 50, 50}) shapes.push_back(plate(width, 270));
  EXPECT_EQ(nest(shapes, {a4_room, 2, Turns::any, 0, [](double) { return false; }}).rooms, pages(3));
  EXPECT_EQ(rooms_for(shapes), pages(2));
}

TEST(Nest, GivesTheSameOnAnyNumberOfThreads) {
  Random random(2);
  Shapes shapes(14);
  for (NestShape& shape : shapes) shape = ragged(random, 90);
  const auto shifts_on = [&](int threads) {
    std::vector<Vec2> shifts;
    tbb::task_arena(threads).execute([&] {
      for (const NestPlacement& placement : nest(shapes, {a4_room, 2, Turns::any, 0, briefly()}).placements)
        shifts.push_back(placement.shift);
    });
    return shifts;
  };
  EXPECT_EQ(shifts_on(1), shifts_on(2));
}

}  // namespace
}  // namespace seamline
