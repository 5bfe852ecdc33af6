#include "support/layouts.h"

namespace seamline {
namespace {

std::vector<Vec2> mapped(const shapes::Model& model,
                         const std::function<Vec2(const Vec3&, Index face)>& map) {
  std::vector<Vec2> uv;
  for (Index c = 0; c < 3 * model.triangles.size(); ++c)
    uv.push_back(map(model.positions[tail(model.triangles, c)], c / 3));
  return uv;
}

Measures measure(const shapes::Model& model, const std::function<Vec2(const Vec3&, Index face)>& map) {
  const std::vector<Vec2> uv = mapped(model, map);
  return measure_layout(model.mesh(), uv, std::vector<std::uint8_t>(uv.size(), 1));
}

TEST(Measures, OfAUniformStretch) {
  const Measures m = measure(shapes::flat_sheet(4, 2), [](const Vec3& p, Index) {
    return Vec2{p[0] / 4, p[1] / 16};
  });
  const Measures exact{{"faces", 16},
                       {"pieces", 1},
                       {"smallest_piece_pct", 100},
                       {"flipped", 0},
                       {"overlapping", 0},
                       {"scale", 0.125},
                       {"angle_error", 4},
                       {"distortion", 8.5},
                       {"strain_mean_pct", 100},
                       {"strain_p99_pct", 100},
                       {"strain_max_pct", 100},
                       {"seam_length", 0},
                       {"seam_mismatch_pct", 0},
                       {"outline_turns", 1},
                       {"coverage_pct", 100},
                       {"square_coverage_pct", 12.5},
                       {"in_unit_square", 1},
                       {"defect_max", 0},
                       {"creased_pct", 0}};
  ASSERT_EQ(m.size(), exact.size());
  for (const auto& [name, value] : exact) EXPECT_NEAR(m.at(name), value, 1e-10) << name;
}

TEST(Measures, OfTwoPiecesOfDifferentSize) {
  // The last of four cells lies apart, at twice the size.
  const Measures m = measure(shapes::flat_sheet(4, 1), [](const Vec3& p, Index f) {
    return (f < 6 ? 1.0 : 2.0) * Vec2{p[0], p[1]};
  });
  const double scale = std::sqrt(7.0 / 4);
  EXPECT_EQ(m.at("pieces"), 2);
  EXPECT_NEAR(m.at("smallest_piece_pct"), 25, 1e-10);
  EXPECT_NEAR(m.at("seam_length"), 0.5, 1e-12);
  EXPECT_NEAR(m.at("seam_mismatch_pct"), 100 / scale, 1e-10);
  EXPECT_NEAR(m.at("strain_p99_pct"), 100 * (2 / scale - 1), 1e-10);
  EXPECT_NEAR(m.at("strain_mean_pct"), 75 * (scale - 1) + 25 * (2 / scale - 1), 1e-10);
  EXPECT_NEAR(m.at("outline_turns"), 2, 1e-12);
}

TEST(Measures, OfCurvatureInsideAPiece) {
  const Measures m = measure(shapes::half_octahedron(), [](const Vec3& p, Index) {
    return Vec2{p[0], p[1]};
  });
  EXPECT_NEAR(m.at("defect_max"), 2 * pi / 3, 1e-12);
  EXPECT_EQ(m.at("creased_pct"), 100);
}

TEST(Measures, MirroredAndCollapsedFacesAreFlipped) {
  EXPECT_EQ(measure(shapes::flat_sheet(2, 2),
                    [](const Vec3& p, Index) {
                      return Vec2{-p[0], p[1]};
                    })
                .at("flipped"),
            8);
  const Measures collapsed = measure(shapes::flat_sheet(2, 2), [](const Vec3&, Index) { return Vec2{}; });
  EXPECT_EQ(collapsed.at("flipped"), 8);
  for (const auto& [name, value] : collapsed) EXPECT_TRUE(std::isfinite(value)) << name;
}

TEST(Overlap, IsFoundWhereNoOutlinesCross) {
  const shapes::Model model = shapes::joined(shapes::flat_sheet(9, 9),
                                             shapes::sheet(1, 1,
                                                           [](double s, double t) {
                                                             return Vec3{s / 8, t / 8, 0};
                                                           }),
                                             {4.7, 4.1, 1});
  const std::vector<Vec2> uv = mapped(model, [](const Vec3& p, Index) { return Vec2{p[0], p[1]}; });
  EXPECT_THAT(find_faults(model.mesh(), uv, {}).overlapping, testing::ElementsAre(80, 162, 163));
}

TEST(Overlap, IsFoundInAStripThatWindsTwice) {
  const shapes::Model model = shapes::flat_sheet(4, 100);
  const auto wound = [&](double turns) {
    return find_faults(
        model.mesh(),
        mapped(model,
               [&](const Vec3& p, Index) { return (5 + p[0]) * direction(2 * pi * turns * p[1] / 100); }),
        {});
  };
  EXPECT_TRUE(wound(1).overlapping.empty());  // Its ends only touch.
  EXPECT_EQ(wound(2).overlapping.size(), 800);
  EXPECT_TRUE(wound(2).flipped.empty());
}

TEST(Distance, BetweenParallelSheets) {
  const shapes::Model below = shapes::flat_sheet(4, 3);
  const shapes::Model above = shapes::joined({},
                                             shapes::sheet(7, 7,
                                                           [](double s, double t) {
                                                             return Vec3{4 * s, 3 * t, 0};
                                                           }),
                                             {0, 0, 0.5});
  const Measures m = measure_distance(above.mesh(), below.mesh());
  EXPECT_NEAR(m.at("area_ratio"), 1, 1e-12);
  EXPECT_NEAR(m.at("hausdorff_pct"), 10, 1e-9);
  EXPECT_NEAR(m.at("rms_pct"), 10, 1e-9);
  // Half of the larger sheet lies beyond the smaller, evenly up to 4 away.
  const Measures half = measure_distance(shapes::flat_sheet(8, 3).mesh(), below.mesh());
  EXPECT_NEAR(half.at("hausdorff_pct"), 80, 1e-9);
  EXPECT_NEAR(half.at("rms_pct"), 100 * std::sqrt(16.0 / 3 / 4) / 5, 0.05);
}

}  // namespace
}  // namespace seamline
