// The flow of variational cuts, with its starts, guides and constraints.
#include "cut/variational/filling.h"
#include "cut/variational/islands.h"
#include "cut/variational/marching.h"
#include "cut/variational/patch.h"
#include "cut/variational/starts.h"
#include "cut/variational/visibility.h"
#include "support/flows.h"

namespace seamline::variational {
namespace {

Outcome flow_from(const Domain& domain, const Levels& start, const FlowOptions& options, double weight,
                  std::size_t steps = 200) {
  Flow flow(domain, start, options);
  return descend(flow, {weight, steps});
}

std::vector<Vec3> places_of(const Domain& domain, const Levels& levels) {
  std::vector<Vec3> places;
  for (const CutPoint& point : Partition(domain, levels).points)
    places.push_back(position_of(domain.mesh, point.foot));
  return places;
}

std::size_t count_outlines(const Partition& cut) {
  DisjointSets sets(cut.points.size());
  for (Index i = 0; i < cut.points.size(); ++i) {
    if (cut.points[i].next != none) sets.join(i, cut.points[i].next);
  }
  return std::move(sets).labels().count;
}

class Equator : public testing::Test {
 protected:
  /// How often the cut rises above a latitude of 15 degrees.
  std::size_t count_crests(const Levels& levels) const {
    const Partition cut(domain, levels);
    const auto is_high = [&](const CutPoint& point) {
      return position_of(domain.mesh, point.foot)[2] > 0.26;
    };
    return std::count_if(cut.points.begin(), cut.points.end(), [&](const CutPoint& point) {
      return cut.region[point.vertex] == 0 && !is_high(point) && is_high(cut.points[point.next]);
    });
  }

  shapes::Model model = shapes::sphere(20);
  Domain domain{model.mesh(), {}, 1};
  Levels wavy = levels_of(domain.mesh,
                          [](const Vec3& p) { return std::asin(p[2]) + 0.1 * (p[0] * p[0] - p[1] * p[1]); });
};

TEST_F(Equator, StaysUnderAStrongLengthWeight) {
  for (const Energy energy : {Energy::dirichlet, Energy::hencky}) {
    Flow flow(domain, wavy, {energy});
    for (int step = 0; step < 200; ++step) flow.step(2);
    EXPECT_NEAR(flow.priced_length(), 2 * pi, 0.01);
    for (const Vec3& place : places_of(domain, flow.levels())) ASSERT_NEAR(place[2], 0, 0.02);
  }
}

TEST_F(Equator, BucklesIntoTheTennisBallCurveUnderAWeakOne) {
  Flow flow(domain, wavy, {Energy::dirichlet});
  EXPECT_NEAR(flow.response().energy + 0.5 * flow.priced_length(), 7.95, 0.05);
  for (double time = 0; time < 1;) time += flow.step(0.5);
  EXPECT_NEAR(flow.response().energy + 0.5 * flow.priced_length(), 7.3, 0.15);
  EXPECT_GT(flow.priced_length(), 7);
  const Outcome outcome = descend(flow, {0.5, 200});
  EXPECT_EQ(count_crests(outcome.levels), 2);
  EXPECT_EQ(count_outlines({domain, outcome.levels}), 2);
}

TEST_F(Equator, ReachesTheKnownHenckyEnergy) {
  const Domain unit = unit_domain(model);
  const Outcome outcome = flow_from(unit, wavy, {}, 0.01);
  EXPECT_NEAR(outcome.first_length, 1.79, 0.01);
  EXPECT_NEAR(outcome.first_distortion, 0.184, 0.003);
  EXPECT_NEAR(outcome.length, 3.4, 0.05);
  EXPECT_NEAR(outcome.distortion, 0.012, 0.001);
}

TEST_F(Equator, EndsOnceItGainsNoMore) {
  Flow flow(domain, wavy, {Energy::dirichlet});
  const Outcome outcome = descend(flow, {0.5, 5000, 1e-3});
  EXPECT_TRUE(outcome.converged);
  EXPECT_LT(outcome.steps, 500);
  EXPECT_NEAR(descend(flow, {0.5, 200}).length / outcome.length, 1, 0.005);
}

TEST_F(Equator, ALoopThatVanishesEndsTheFlow) {
  Flow flow(domain, levels_of(domain.mesh, [](const Vec3& p) { return p[2] - 0.9; }), {Energy::dirichlet});
  EXPECT_TRUE(descend(flow, {1000, 500}).converged);
  EXPECT_TRUE(flow.cut().points.empty());
}

TEST_F(Equator, MarchingGivesTheDistanceFromIt) {
  Levels levels = levels_of(domain.mesh, [](const Vec3& p) { return 5 * (p[2] - 0.01); });
  redistance(domain, {domain, levels}, 0, 1, Beside::replace, levels[0]);
  for (Index v = 0; v < domain.vertex_count(); ++v)
    ASSERT_NEAR(levels[0][v], std::clamp(std::asin(model.positions[v][2]) - 0.01, -1.0, 1.0), 0.015);
}

TEST(Flows, EachStartLeadsDownhillForEachEnergy) {
  const shapes::Model model = shapes::urchin(12);
  const Domain domain = unit_domain(model);
  for (const Levels& start : {start_from_normals(domain, 8), start_from_curvature(domain, 4),
                              start_at_random(domain, 6, 1), start_from_plane(domain, {0, 0, 1}, 1)}) {
    for (const auto& [energy, weight] :
         {std::pair(Energy::hencky, 0.01), {Energy::dirichlet, 3}, {Energy::rescaled, 0.01}}) {
      const Outcome outcome = flow_from(domain, start, {energy}, weight, 60);
      EXPECT_LT(outcome.distortion + weight * outcome.length,
                0.98 * (outcome.first_distortion + weight * outcome.first_length));
    }
  }
}

TEST(Flows, ThreeCutsOnAPlaneSettleAsASteinerTree) {
  // A triangle's sides let the three cuts end at right angles, and their length is then its height.
  const shapes::Model model = shapes::welded(shapes::sheet(
      30, 30,
      [](double x, double y) {
        return Vec3{x + y / 2, y * std::numbers::sqrt3 / 2, 0};
      },
      [](int i, int j) { return i + j < 30; }));
  const Domain domain(model.mesh(), {}, 1);
  Levels start(3, model.positions.size());
  const std::array<Vec3, 3> sites{{{0.1, 0.2, 0}, {0.8, 0.1, 0}, {0.6, 0.6, 0}}};
  for (Index region = 0; region < 3; ++region) {
    for (Index v = 0; v < model.positions.size(); ++v)
      start[region][v] = norm(model.positions[v] - sites[region]);
  }
  const Outcome outcome = flow_from(domain, start, {}, 1, 30);
  EXPECT_GT(outcome.first_length, 0.89);
  EXPECT_NEAR(outcome.length, std::numbers::sqrt3 / 2, 0.025);
}

TEST(Flows, ACutSlidesToWhereItIsCheap) {
  const shapes::Model model = shapes::tube(30, 30, 6, [](double) { return 1; });
  const Domain domain(model.mesh(), {}, 1);
  const double middle = domain.mesh.bounds().low[2] + 3;
  FlowOptions options;
  for (const Vec3& p : model.positions) options.prices.push_back(1 + std::pow(p[2] - middle - 1.1, 2));
  const Levels start = levels_of(domain.mesh, [&](const Vec3& p) { return p[2] - middle + 0.5; });
  for (const Vec3& place : places_of(domain, flow_from(domain, start, options, 1).levels))
    ASSERT_NEAR(place[2], middle + 1.1, 0.1);
}

TEST(Flows, WhatIsInShadowOrFacesAwayIsNotVisible) {
  const shapes::Model ball = shapes::sphere(8);
  const shapes::Model model = shapes::joined(ball, ball, {0, 0, -6});
  const std::vector<double> seen = visibility_from(unit_domain(model), {0, 0, 5});
  for (Index v = 0; v < seen.size(); ++v) {
    const Vec3& p = model.positions[v];
    if (p[2] > 0.7) {
      EXPECT_NEAR(seen[v], dot(p, Vec3{0, 0, 5} - p) / norm(Vec3{0, 0, 5} - p), 0.05);
    } else if (p[2] < 0) {
      EXPECT_LT(seen[v], 1e-9);
    }
  }
}

TEST(Flows, SymmetryHoldsOnTrianglesThatLackIt) {
  shapes::Model model = shapes::shaken(shapes::sphere(16), 1, {0.02, 0.02, 0.02});
  for (Vec3& p : model.positions) p = (1 / norm(p)) * p;
  const Domain domain = unit_domain(model);
  const Levels start = start_at_random(domain, 4, 2);
  for (const Motion& motion : {mirror_in({1, 2, 0}, {}), rotation_about({0, 1, 1}, 3, {})}) {
    const auto worst_gap = [&](const FlowOptions& options) {
      const std::vector<Vec3> places = places_of(domain, flow_from(domain, start, options, 0.01, 100).levels);
      double worst = places.empty() ? infinity : 0;
      for (const Vec3& place : places) {
        double gap = infinity;
        for (const Vec3& other : places) gap = std::min(gap, norm(other - motion(place)));
        worst = std::max(worst, gap);
      }
      return worst;
    };
    EXPECT_GT(worst_gap({}), 0.3);
    EXPECT_LT(worst_gap({Energy::hencky, {}, group_of({&motion, 1})}), 0.1);  // One edge.
  }
}

TEST(Islands, MergingTakesOnlyTheCutsThatDoNotPay) {
  const shapes::Model tube = shapes::tube(24, 12, 3, [](double) { return 1; });
  const Domain flat = unit_domain(tube);
  Levels levels = start_from_normals(flat, 5);
  EXPECT_EQ(merge_islands(flat, {}, {}, levels), 4);
  EXPECT_TRUE(Partition(flat, levels).points.empty());

  const shapes::Model ball = shapes::sphere(10);
  const Domain round = unit_domain(ball);
  levels = start_from_plane(round, {0, 0, 1}, 1);
  EXPECT_EQ(merge_islands(round, {}, {}, levels), 0);
}

TEST(Islands, ASmallOneGoesAndLeavesItsTip) {
  const shapes::Model model = shapes::sphere(12);
  const Domain domain = unit_domain(model);
  Levels levels = levels_of(domain.mesh, [](const Vec3& p) { return std::min(p[2] + 0.01, 0.98 - p[2]); });
  const std::vector<Index> tips = dissolve_small_islands(domain, 0.02, levels);
  ASSERT_EQ(tips.size(), 1);
  EXPECT_GT(model.positions[tips[0]][2], 0.98);
  for (const Vec3& place : places_of(domain, levels)) ASSERT_NEAR(place[2], -0.01, 1e-3);
}

TEST(Patches, AreRoundOnAPlaneAndLobedOnABall) {
  const auto grown = [](const shapes::Model& model, double unit, double weight) {
    const Domain domain(model.mesh(), {}, unit);
    const auto top =
        std::min_element(model.positions.begin(), model.positions.end(), [](const Vec3& a, const Vec3& b) {
          return norm(a - Vec3{0, 0, 1}) < norm(b - Vec3{0, 0, 1});
        });
    const Patch patch = grow_patch(
        domain, {static_cast<Index>(top - model.positions.begin()), 0.2, Energy::hencky, {weight, 200}});
    EXPECT_NEAR(patch.area, 1, 0.02);
    EXPECT_TRUE(patch.covers);
    EXPECT_EQ(count_outlines({domain, patch.outcome.levels}), 2);
    return patch.outcome;
  };
  const shapes::Model plane = shapes::sheet(50, 50, [](double x, double y) {
    return Vec3{x - 0.5, y - 0.5, 1};
  });
  EXPECT_NEAR(grown(plane, 0.5, 0.005).length, 2 * std::sqrt(pi), 0.03);

  // A hemisphere of area 1 has the energy 0.188, and an outline of 2.51.
  shapes::Model ball = shapes::sphere(28);
  for (Vec3& p : ball.positions) p[0] *= 1.03;
  const Outcome lobed = grown(ball, std::sqrt(2 * pi), 0.005);
  EXPECT_LT(lobed.distortion, 0.03);
  EXPECT_GT(lobed.length, 3.5);
}

TEST(Fillings, AreOneCurveWithTheWantedDensity) {
  const shapes::Model model = shapes::sheet(80, 60, [](double x, double y) { return Vec3{x, 0.75 * y, 0}; });
  Domain domain(model.mesh(), {}, 1);
  FillingOptions options{{}, 1500};
  for (const Vec3& p : model.positions) options.spacing.push_back(p[0] < 0.5 ? 0.06 : 0.12);
  const Filling filling = fill_with_curves(domain, options);
  EXPECT_NEAR(filling.length / filling.wanted_length, 1, 0.03);
  const Partition cut(domain, filling.levels);
  EXPECT_EQ(count_outlines(cut), 2);
  std::vector<double> left;
  for (const Vec3& p : model.positions) left.push_back(p[0] < 0.5 ? 1 : 0);
  EXPECT_NEAR(cut.length(domain, left) / filling.length, 0.7, 0.05);

  // No spot is far from it, and no two stretches touch.
  const std::vector<Vec3> places = places_of(domain, filling.levels);
  for (Index v = 0; v < model.positions.size(); ++v) {
    double gap = infinity;
    for (const Vec3& place : places) gap = std::min(gap, norm(place - model.positions[v]));
    ASSERT_LT(gap, 2 * options.spacing[v]);
  }
  for (const CutPoint& point : cut.points) {
    double along = 0;
    const Vec3 here = position_of(domain.mesh, point.foot);
    for (const CutPoint* other = &point; along < filling.length / 2; other = &cut.points[other->next]) {
      ASSERT_TRUE(along < 0.1 || norm(position_of(domain.mesh, other->foot) - here) > 0.015);
      along += other->length;
    }
  }
}

}  // namespace
}  // namespace seamline::variational
