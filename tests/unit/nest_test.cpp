#include "layout/nest/nest.h"

#include <tbb/task_arena.h>

#include "geometry/random.h"
#include "support/properties.h"

namespace seamline {
namespace {

using Shapes = std::vector<NestShape>;

constexpr Vec2 a4_room{190, 270};

std::vector<Vec2> rectangle(double width, double height, const Vec2& low = {}) {
  return {low, low + Vec2{width, 0}, low + Vec2{width, height}, low + Vec2{0, height}};
}

NestShape plate(double width, double height) { return {{rectangle(width, height)}}; }

NestShape turned(NestShape shape, double angle) {
  for (std::vector<Vec2>& loop : shape.loops) {
    for (Vec2& point : loop) point = in_frame(point, direction(angle)) + Vec2{-321, 77};
  }
  return shape;
}

/// A star with uneven rays, of which some are flattened to slivers and some have a hole.
NestShape ragged(Random& random, double radius) {
  const std::uint32_t count = 6 + random.below(20);
  const double flatness = random.below(5) == 0 ? 0.001 : 1;
  NestShape shape{Loops(1 + random.below(2)), random.below(5) == 0};
  for (std::uint32_t i = 0; i < count; ++i) {
    const Vec2 way = direction(2 * pi * i / count);
    const Vec2 ray = radius * (0.2 + 0.8 * random.share()) * Vec2{way[0], flatness * way[1]};
    shape.loops[0].push_back(ray);
    if (shape.loops.size() > 1) shape.loops[1].insert(shape.loops[1].begin(), 0.8 * ray);
  }
  return turned(shape, 7 * random.share());
}

std::vector<std::array<Vec2, 2>> sides_of(const NestShape& shape, const NestPlacement& placement) {
  std::vector<std::array<Vec2, 2>> sides;
  for (const std::vector<Vec2>& loop : shape.loops) {
    for (std::size_t i = 0; i < loop.size(); ++i)
      sides.push_back({placement(loop[i]), placement(loop[(i + 1) % loop.size()])});
  }
  return sides;
}

/// From the corners of one shape to the other. Negative if sides cross or the first lies in the second.
double clearance(std::span<const std::array<Vec2, 2>> first, std::span<const std::array<Vec2, 2>> second) {
  double least = infinity;
  double around = 0;
  for (const auto& [c, d] : second) {
    around += turn(c - first[0][0], d - first[0][0]);
    for (const auto& [a, b] : first) {
      if (orient(a, b, c) * orient(a, b, d) < -1e-18 && orient(c, d, a) * orient(c, d, b) < -1e-18) return -1;
      least = std::min(least, squared_distance(a, c, d));
    }
  }
  return std::abs(around) > pi ? -1 : std::sqrt(least);
}

bool obeys(const Vec2& axis, Turns turns) {
  if (turns == Turns::never) return axis == Vec2{1, 0};
  if (turns == Turns::half) return axis[1] == 0;
  return turns == Turns::any || axis[0] * axis[1] == 0;
}

/// The first promise that is broken, or nothing.
std::string fault_of(const Shapes& shapes, const NestOptions& options, const Nesting& nesting) {
  Index sheets = 0;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const NestPlacement& own = nesting.placements[i];
    if (own.sheet > sheets) return "sheets out of order";
    sheets = std::max(sheets, own.sheet + 1);
    if (std::abs(orient(own({0, 0}), own({1, 0}), own({0, 1})) - 1) > 1e-9) return "mirrored or scaled";
    if (!obeys(own.axis, shapes[i].upright ? Turns::never : options.turns)) return "turned";
    const auto sides = sides_of(shapes[i], own);
    for (const auto& side : sides) {
      const Vec2 rest = nesting.rooms[own.sheet] - side[0];
      if (std::min({side[0][0], side[0][1], rest[0], rest[1]}) < -1e-6) return "outside the room";
    }
    for (std::size_t k = 0; k < shapes.size(); ++k) {
      if (k == i || nesting.placements[k].sheet != own.sheet) continue;
      if (nesting.rooms[own.sheet] != options.room) return "not alone on a larger sheet";
      if (clearance(sides, sides_of(shapes[k], nesting.placements[k])) < options.gap) return "too close";
    }
  }
  return sheets == nesting.rooms.size() ? "" : "an empty sheet";
}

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
  EXPECT_EQ(rooms_for({plate(190.001, 270)}, Turns::never), (std::vector<Vec2>{{190.001, 270}}));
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
