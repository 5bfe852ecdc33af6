#include "flatten/tools/untangle.h"

#include "support/layouts.h"

namespace seamline {
namespace {

struct Mended {
  Untangled result;
  Measures measures;
};

Mended mend(const shapes::Model& model, const std::vector<Vec2>& uv) {
  const std::vector<std::uint8_t> seam(uv.size());
  Mended mended{untangle(model.mesh(), uv, seam, {}), {}};
  mended.measures = measure_layout(model.mesh(), mended.result.uv.empty() ? uv : mended.result.uv, seam);
  return mended;
}

std::vector<Vec2> corners_at(const shapes::Model& layout) {
  std::vector<Vec2> uv;
  for (const Triangle& t : layout.triangles) {
    for (const Index v : t) uv.push_back({layout.positions[v][0], layout.positions[v][1]});
  }
  return uv;
}

TEST(Untangle, LeavesASoundLayoutAlone) {
  const shapes::Model model = shapes::hills(6);
  EXPECT_TRUE(mend(model, lay_out(model).uv).result.uv.empty());
}

TEST(Untangle, MovesOnlyVerticesNearAFold) {
  const shapes::Model model = shapes::flat_sheet(12, 12);
  shapes::Model layout = model;
  layout.positions[84] += {1.7, -0.4, 0};
  const Mended mended = mend(model, corners_at(layout));
  EXPECT_GT(mended.result.folded, 0);
  EXPECT_EQ(mended.result.outline_vertices_moved, 0);
  expect_one_valid_piece(mended.measures);
  EXPECT_LT(mended.measures.at("strain_max_pct"), 10);
  const std::vector<Vec2> points = flat_points(model, mended.result.uv);
  EXPECT_EQ(points[28], (Vec2{2, 2}));
}

TEST(Untangle, LiftsACollapsedEarOffAStraightSideAndKeepsItsLengths) {
  const shapes::Model model = shapes::flat_sheet(8, 8);
  shapes::Model layout = model;
  layout.positions[8] = {7.5, 0.5, 0};
  const Mended mended = mend(model, corners_at(layout));
  expect_one_valid_piece(mended.measures);
  const std::vector<Vec2> points = flat_points(model, mended.result.uv);
  EXPECT_NEAR(norm(points[8] - points[7]), std::sqrt(0.5), 1e-4);
  EXPECT_LT(norm(points[8] - Vec2{7.5, 0.5}), 0.3);
}

TEST(Untangle, OpensANotchThatCrossesButNotAWholeLap) {
  for (const double excess : {0.02, 1.5}) {
    // Sectors around the origin, whose two sides cross at first and part further out.
    const auto sector = [&](double angle, double narrowing) {
      return shapes::sheet(6, 12, [&](double s, double t) {
        const Vec2 p = 6 * s * direction((angle - narrowing * std::max(0.0, 6 * s - 1)) * (t - 0.5));
        return Vec3{p[0], p[1], 0};
      });
    };
    shapes::Model model = sector(6, 0);
    shapes::Model layout = sector(2 * pi + excess, 0.1);
    for (Triangle& t : model.triangles) {
      for (Index& v : t) v = v % 7 == 0 ? 0 : v;
    }
    std::erase_if(model.triangles, [](const Triangle& t) { return t[0] == t[2]; });
    layout.triangles = model.triangles;
    ASSERT_GT(find_faults(model.mesh(), corners_at(layout), {}).overlapping.size(), 0);
    const Mended mended = mend(model, corners_at(layout));
    EXPECT_EQ(mended.measures.at("flipped"), 0);
    EXPECT_EQ(mended.measures.at("overlapping") == 0, excess < 1);
  }
}

}  // namespace
}  // namespace seamline
