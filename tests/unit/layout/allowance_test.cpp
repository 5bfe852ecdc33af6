// Allowances, seams, notches, grain and bends.
#include <seamline/geometry/mesh/overlap.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "layout/finish/finish.h"
#include "layout/finish/labels.h"
#include "support/properties.h"
#include "support/shapes.h"

namespace seamline {
namespace {

using testing::IsEmpty;

/// A sheet of cells that lies flat at `place`, cut between cells for which region() differs.
struct Cloth {
  Cloth(
      int columns, int rows, const shapes::Surface& shape, const shapes::Surface& place,
      const std::function<int(const Vec2&)>& region = [](const Vec2&) { return 0; })
      : model(shapes::sheet(columns, rows, shape)), mesh(model.mesh()) {
    const shapes::Model plan = shapes::sheet(columns, rows, place);
    std::vector<int> regions;
    for (const Triangle& t : plan.triangles) {
      Vec2 centre{};
      for (const Index v : t)
        centre += (1.0 / 3) * uv.emplace_back(Vec2{plan.positions[v][0], plan.positions[v][1]});
      regions.push_back(region(centre));
    }
    for (Index side = 0; side < uv.size(); ++side)
      seam.push_back(mesh.twin[side] != none && regions[side / 3] != regions[mesh.twin[side] / 3] ? 1 : 0);
    piece = label_pieces(mesh.twin, seam).of;
  }

  FlatPieces flat() const { return {mesh, uv, piece, seam, {}}; }

  shapes::Model model;
  Mesh mesh;
  std::vector<Vec2> uv;
  std::vector<std::uint8_t> seam;
  std::vector<Index> piece;
};

Vec3 square_200(double u, double v) { return {200 * u, 200 * v, 0}; }

std::vector<Line> lines_in(const Finish& pattern, Role role, Index piece = 0) {
  std::vector<Line> lines;
  for (const Path& path : pattern.drawing.paths) {
    if (path.role == role && path.piece == piece) lines.push_back(path.points);
  }
  return lines;
}

double distance_to(const Line& loop, const Vec2& point) {
  double least = infinity;
  for (std::size_t i = 0; i < loop.size(); ++i)
    least = std::min(least, squared_distance(point, loop[i], loop[(i + 1) % loop.size()]));
  return std::sqrt(least);
}

TEST(Allowance, IsSimpleAndOfItsWidthAroundAnyStar) {
  holds([](unsigned seed) {
    Line star;
    const int points = pick(4, 120);
    for (int i = 0; i < points; ++i)
      star.push_back(Vec2{1e4, -3e3} + 1.0 * pick(2, 150) * direction(seed + 2 * pi * i / points));
    const double width = pick(1, 300) / 10.0;
    const std::vector<Line> loops = grown_by({star}, width);
    RC_ASSERT(std::count_if(loops.begin(), loops.end(),
                            [](const Line& loop) { return signed_area(loop) > 0; }) == 1);
    Box<2> box;
    for (const Line& loop : loops) {
      RC_ASSERT(is_simple(loop));
      box.add(bounds_of(loop));
      for (const Vec2& point : loop) {
        RC_ASSERT(distance_to(star, point) > width - 0.05);
        RC_ASSERT(distance_to(star, point) < width + 0.3);
      }
    }
    for (int k = 0; k < 2; ++k) RC_ASSERT(box.size()[k] <= bounds_of(star).size()[k] + 2 * width);
  });
}

TEST(Allowance, NarrowsAHoleOrFillsIt) {
  const std::vector<Line> frame{{{0, 0}, {100, 0}, {100, 100}, {0, 100}},
                                {{30, 30}, {30, 70}, {70, 70}, {70, 30}}};
  const std::vector<Line> narrowed = grown_by(frame, 10);
  ASSERT_EQ(narrowed.size(), 2U);
  EXPECT_NEAR(signed_area(narrowed[0]) + signed_area(narrowed[1]), 14000 + pi * 100 - 400, 2);
  EXPECT_EQ(grown_by(frame, 19.5).size(), 1U);
}

TEST(Seams, EndAtForksAndCornersButNotAtTheStepsOfAZigzag) {
  const auto count = [](const std::function<int(const Vec2&)>& region) {
    return finish_pieces(Cloth(50, 50, square_200, square_200, region).flat(), {}).seams.size();
  };
  EXPECT_EQ(count([](const Vec2& p) { return std::floor(p[0] / 4) + std::floor(p[1] / 4) < 50; }), 1U);
  EXPECT_EQ(count([](const Vec2& p) { return p[0] < 100 && p[1] < 100; }), 2U);
  EXPECT_EQ(count([](const Vec2& p) { return p[0] < 100 ? 0 : p[1] < 100 ? 1 : 2; }), 3U);
  EXPECT_EQ(count([](const Vec2& p) { return std::max(std::abs(p[0] - 100), std::abs(p[1] - 100)) < 40; }),
            4U);
  EXPECT_EQ(count([](const Vec2& p) { return norm(p - Vec2{100, 100}) < 80; }), 1U);
}

TEST(Notches, ShowTheDirectionAndTellSeamsOfOneLengthApart) {
  holds([](unsigned seed) {
    const double length = pick(15, 2000);
    const std::vector<double> stations = notch_stations(length, seed, 90);
    RC_ASSERT(stations.front() > 3 && stations.back() < length - 3);
    RC_ASSERT(length - stations.back() - stations.front() > 2);
    RC_ASSERT(stations != notch_stations(length, seed + 1, 90));
  });
}

TEST(Notches, LieAtTheSamePointOfTheSurfaceThoughOneBankIsLonger) {
  Cloth cloth(2, 37, square_200, square_200, [](const Vec2& p) { return p[0] < 100; });
  for (Index corner = 0; corner < cloth.uv.size(); ++corner) {
    if (cloth.piece[corner / 3] == 1) cloth.uv[corner][1] *= 1 + cloth.uv[corner][1] / 2000;
  }
  const Finish pattern = finish_pieces(cloth.flat(), {});
  std::array<std::vector<double>, 2> heights;
  for (Index corner = 0; corner < cloth.uv.size(); ++corner) {
    const Vec3& from = cloth.mesh.corner(corner);
    if (cloth.seam[corner] == 0) continue;
    const Vec2& a = pattern.uv[corner];
    const Vec2& b = pattern.uv[next_side(corner)];
    for (const Line& notch : lines_in(pattern, Role::match, cloth.piece[corner / 3])) {
      if (notch.size() > 2 || squared_distance(notch[0], a, b) > 1e-12) continue;
      EXPECT_NEAR(norm(notch[1] - notch[0]), 10, 0.02);
      heights.at(cloth.piece[corner / 3])
          .push_back(from[1] +
                     norm(notch[0] - a) / norm(b - a) * (cloth.mesh.corner(next_side(corner))[1] - from[1]));
    }
  }
  ASSERT_EQ(heights[0].size(), 3U);
  EXPECT_THAT(heights[0], testing::UnorderedPointwise(testing::DoubleNear(1e-6), heights[1]));
}

TEST(Notches, KeepOutOfATightHollowAndPairsAreParallel) {
  // A bay 8 mm wide, at each place along the seam.
  for (int bay = 12; bay < 100; bay += 4) {
    SCOPED_TRACE(bay);
    const auto bent = [&](double u, double v) {
      const double depth = 9 * std::exp(-std::pow((200 * v - bay) / 4, 2));
      return Vec3{200 * u + (u == 0.5 ? depth : 0), 200 * v, 0};
    };
    Cloth cloth(2, 200, bent, square_200, [](const Vec2& p) { return p[0] < 100; });
    for (Index c = 0; c < cloth.uv.size(); ++c)
      cloth.uv[c] = {cloth.mesh.corner(c)[0], cloth.mesh.corner(c)[1]};
    const Finish pattern = finish_pieces(cloth.flat(), {});
    for (const Index piece : {0, 1}) {
      std::vector<Line> strokes = lines_in(pattern, Role::match, piece);
      std::erase_if(strokes, [](const Line& line) { return line.size() > 2; });
      ASSERT_GE(strokes.size(), 2U);
      for (const Line& stroke : strokes)
        EXPECT_LT(distance_to(lines_in(pattern, Role::outline, piece)[0], stroke[1]), 1e-6);
      EXPECT_NEAR(turn(strokes[0][1] - strokes[0][0], strokes[1][1] - strokes[1][0]), 0, 1e-9);
    }
  }
}

TEST(Labels, ANameThatStaysOnTheModelIsSmall) {
  const Cloth cloth(2, 2, square_200, square_200);
  EXPECT_EQ(finish_pieces(cloth.flat(), {}).drawing.labels.at(0).height, 14);
  EXPECT_EQ(finish_pieces(cloth.flat(), {.width = 0, .tabs = 6}).drawing.labels.at(0).height, 5);
}

TEST(Labels, KeepClearOfGivenMarksWhichTurnWithTheirPiece) {
  const auto strip = [](double u, double v) { return Vec3{200 * u, 50 * v, 0}; };
  const Cloth cloth(2, 2, strip, strip);
  const Drawing marks{{{0, Role::mark, {{0, 25}, {200, 25}}}}, {{0, "given", {100, 37}, {1, 0}, 10}}};
  const Finish pattern = finish_pieces(cloth.flat(), {}, marks);
  const Line line = lines_in(pattern, Role::mark).at(0);
  EXPECT_NEAR(line[0][0], line[1][0], 1e-9);
  EXPECT_NEAR(norm(line[0] - pattern.uv[0]), norm(Vec2{0, 25} - cloth.uv[0]), 1e-9);
  const auto box_of_label = [&](std::size_t i) {
    const Label& label = pattern.drawing.labels.at(i);
    EXPECT_EQ(label.derived, i == 1);
    return OrientedBox{label.centre, label.axis, {label.width() / 2, label.height / 2}};
  };
  EXPECT_FALSE(box_of_label(1).meets(box_of_label(0)));
  EXPECT_FALSE(SegmentIndex({{line[0], line[1]}}).meet(box_of_label(1)));
}

TEST(Labels, AnLThatCouldPassForA7HasADot) {
  constexpr Index l = 10;
  EXPECT_EQ(number_text(6, 0, l), "6L.");
  EXPECT_EQ(number_text(12, 0, l), "12L");
  EXPECT_EQ(number_text(6, 0, 1), "6B");
}

TEST(Grain, RunsAlongTheLengthOrAnAxisWithoutMirroring) {
  holds([](unsigned seed) {
    const Vec2 axis = direction(seed);
    const Cloth cloth(
        3, 2,
        [](double u, double v) {
          return Vec3{300 * u, 100 * v, 0};
        },
        [&](double u, double v) {
          const Vec2 point = in_frame({300 * u, 100 * v}, axis);
          return Vec3{point[0], point[1], 0};
        });
    for (const Grain grain : {Grain::length, Grain::x, Grain::y, Grain::z, Grain::free}) {
      const Finish pattern = finish_pieces(cloth.flat(), {.grain = grain});
      RC_ASSERT(std::abs(bounds_of(pattern.uv).size()[0] - (grain == Grain::y ? 300 : 100)) < 1e-6);
      RC_ASSERT(flat_orientation(pattern.uv, 0) > 0);
      RC_ASSERT(pattern.off_axis.size() == (grain == Grain::z ? 1U : 0U));
      const bool directed = grain == Grain::x || grain == Grain::y;
      const std::vector<Line> strokes = lines_in(pattern, Role::grain);
      RC_ASSERT(strokes.size() == (grain == Grain::free ? 0U : directed ? 2U : 3U));
      if (!directed) continue;
      RC_ASSERT(strokes[0][0][0] == strokes[0][1][0] && strokes[1][1][1] > strokes[0][0][1]);
      const int k = grain == Grain::x ? 0 : 1;
      for (Index corner = 0; corner < cloth.uv.size(); ++corner) {
        const double rise = cloth.mesh.corner(corner)[k] - cloth.mesh.corner(0)[k];
        RC_ASSERT(std::abs(pattern.uv[corner][1] - pattern.uv[0][1] - rise) < 1e-6);
      }
    }
  });
}

TEST(Bends, AreOneLineWithItsAngleForACreaseAndNoneForACurve) {
  for (const double sign : {1.0, -1.0}) {
    const auto bracket = [&](double u, double v) {
      return Vec3{200 * std::min(u, 0.5), 200 * v, -sign * 200 * std::max(0.0, u - 0.5)};
    };
    const Finish pattern = finish_pieces(Cloth(10, 30, bracket, square_200).flat(), {.width = 0});
    const std::vector<Line> bends = lines_in(pattern, sign > 0 ? Role::mountain : Role::valley);
    ASSERT_EQ(pattern.bends, 1U);
    ASSERT_EQ(bends.at(0).size(), 2U);
    EXPECT_NEAR(norm(bends[0][1] - bends[0][0]), 200, 1e-9);
    EXPECT_EQ(pattern.drawing.labels.back().text, "90°");
    EXPECT_THAT(lines_in(pattern, Role::sewing), IsEmpty());
  }
  const auto arch = [](double u, double v) {
    return Vec3{-64 * std::cos(pi * u), 200 * v, 64 * std::sin(pi * u)};
  };
  const Cloth curved(12, 4, arch, square_200);
  EXPECT_EQ(finish_pieces(curved.flat(), {}).bends, 0U);
  EXPECT_EQ(finish_pieces(curved.flat(), {.least_bend = pi / 18}).bends, 11U);
}

}  // namespace
}  // namespace seamline
