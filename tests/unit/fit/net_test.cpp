// Discrete orthogonal geodesic nets, and the geodesics and labels that place them.
#include "fit/wrap/nets/cover.h"
#include "fit/wrap/nets/labelling.h"
#include "fit/wrap/nets/net_fit.h"
#include "support/shells.h"

namespace seamline::wrapping {
namespace {

/// `count` by `count` samples of the square from -0.5 to 0.5.
GeodesicNet sampled(int count, const shapes::Surface& at) {
  GeodesicNet net{count, count};
  for (int j = 0; j < count; ++j) {
    for (int i = 0; i < count; ++i)
      net.points.push_back(at(i / (count - 1.0) - 0.5, j / (count - 1.0) - 0.5));
  }
  return net;
}

Vec3 on_cylinder(double x, double y) { return {std::cos(x), std::sin(x), y}; }

TEST(Nets, DevelopablesMeetTheConstraintsToSecondOrderAndSpheresToFirst) {
  // The values are the largest residuals of the formula in Rabinovich et al. on 11, 21 and 41 samples to a
  // side. They were worked out numerically, apart from this code. `fall` is 2 to the power of the order.
  const auto check = [](const shapes::Surface& at, const Vec3& expected, double fall) {
    Vec3 found{};
    for (int k = 0; k < 3; ++k) {
      found[k] = violation(sampled(10 * (1 << k) + 1, at));
      EXPECT_NEAR(found[k], expected[k], 5e-4 * expected[k]);
    }
    EXPECT_NEAR(found[0] / found[1], fall, 0.12 * fall);
    EXPECT_NEAR(found[1] / found[2], fall, 0.06 * fall);
  };
  for (const int count : {11, 21, 41}) EXPECT_LT(violation(sampled(count, on_cylinder)), 1e-13);
  check(
      [](double x, double y) {
        const Vec2 turned = in_frame({x, y}, direction(pi / 6));
        return on_cylinder(turned[0], turned[1]);
      },
      {1.443e-3, 3.608e-4, 9.021e-5}, 4);
  check(
      [](double x, double y) {
        const double r = std::hypot(x + 2, y);
        const auto [c, s] = direction(2 * std::atan2(y, x + 2));
        return Vec3{r / 2 * c, r / 2 * s, r * std::sqrt(3.0) / 2};
      },
      {1.026e-3, 2.779e-4, 7.230e-5}, 4);
  check(
      [](double x, double y) {
        return Vec3{std::cos(y) * std::cos(x), std::cos(y) * std::sin(x), std::sin(y)};
      },
      {3.888e-2, 2.174e-2, 1.143e-2}, 2);
}

/// 7 by 7 unit edges, bent by this angle at each inner line.
GeodesicNet bent_grid(double angle) {
  GeodesicNet net{7, 7};
  for (int j = 0; j < 7; ++j) {
    Vec2 at{};
    for (int i = 0; i < 7; at += direction(angle * i++)) net.points.push_back({at[0], 1.0 * j, at[1]});
  }
  return net;
}

TEST(Nets, ABentGridHasItsBendingEnergyAndNoOther) {
  const GeodesicNet net = bent_grid(1.0 / 3);
  Rows rows;
  add_isometry(net, 1, rows);
  add_opposites(net, 1, rows);
  add_constraints(net, 1, {}, rows);
  EXPECT_LT(rows.energy(), 1e-26);
  add_bending(net, 1, rows);
  EXPECT_NEAR(rows.energy(), 7.155597, 1e-6);
}

int rank_of_constraints(const GeodesicNet& net) {
  Rows rows;
  add_constraints(net, 1, {}, rows);
  EXPECT_EQ(rows.size(), 95U);
  std::vector<std::vector<Vec3>> basis;
  const auto product = [](const auto& a, const auto& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0, std::plus(), dot<3>);
  };
  for (std::size_t row = 0; row < rows.size(); ++row) {
    std::vector<Vec3> rest(net.points.size());
    for (const Slope& s : rows.slopes(row)) rest[s.vertex] += s.by;
    for (const auto& other : basis) rest = moved(rest, other, -product(rest, other) / product(other, other));
    if (product(rest, rest) > 1e-16) basis.push_back(rest);
  }
  return static_cast<int>(basis.size());
}

TEST(Nets, TheConstraintsLoseRankWhereTheNetIsFlat) {
  EXPECT_EQ(rank_of_constraints(bent_grid(0)), 79);
  EXPECT_EQ(rank_of_constraints(bent_grid(1.0 / 3)), 95);
}

TEST(Nets, AllGradientsMatchFiniteDifferences) {
  holds([](unsigned seed) {
    GeodesicNet net = bent_grid(0.01 * pick(-40, 40));
    net.points = shapes::shaken({net.points}, seed, {0.2, 0.2, 0.2}).positions;
    const std::vector<Tie> ties{{{3, 4, 11}, {0.2, 0.5, 0.3}, {1, 2, 3}}};
    const std::vector<double> shifts(95, 0.1);
    const std::vector<std::function<void(Rows&)>> terms{
        [&](Rows& rows) { add_constraints(net, 3, shifts, rows); },
        [&](Rows& rows) { add_bending(net, 2, rows); }, [&](Rows& rows) { add_isometry(net, 2, rows); },
        [&](Rows& rows) { add_opposites(net, 2, rows); }, [&](Rows& rows) { add_ties(net, ties, 2, rows); }};
    for (const auto& term : terms) RC_ASSERT(gradient_error(net.points, term, seed) < 1e-6);
  });
}

TEST(Nets, AFlatNetWrapsACylinderRowByRowAndEndsOnItsConstraints) {
  const auto goal = [](int i, int j) {
    return 6.0 * on_cylinder(2 * std::asin(1.0 / 12) * (i - 10), (j - 5) / 6.0);
  };
  Geodesic ring;
  for (int i = 0; i <= 20; ++i) {
    ring.points.push_back(goal(i, 5));
    ring.normals.push_back(unit(goal(i, 5)));
  }
  const Spine spine(ring, 20);
  GeodesicNet net = flat_net(spine, 5);
  NetSolver solver;
  flow_onto(spine, net, solver);
  std::vector<Tie> ties;
  for (int rows = 0; rows <= 5; ++rows) {
    ties.clear();
    for (int j = 5 - rows; j <= 5 + rows; ++j) {
      for (int i = 0; i <= 20; ++i) ties.push_back({{net.at(i, j), 0, 0}, {1, 0, 0}, goal(i, j)});
    }
    solver.optimize(net, ties, {}, 5);
  }
  NetSolver::enforce(net);
  EXPECT_LT(violation(net), 1e-7);
  for (const Tie& tie : ties) EXPECT_LT(norm(net.points[tie.vertices[0]] - tie.goal), 0.01);
  EXPECT_NEAR(norm(net.points[net.at(7, 2)] - net.points[net.at(8, 2)]), 1, 0.002);
}

Geodesic helix(double pitch, double turn) {
  Geodesic curve;
  for (int i = 0; i <= 400; ++i) {
    curve.points.push_back(on_cylinder(turn * i / 400, pitch * turn * i / 400));
    curve.normals.push_back(on_cylinder(turn * i / 400, 0));
  }
  return curve;
}

TEST(Nets, TheFlowRunsFromAStraightLineToAHelix) {
  const Spine spine(helix(0.5, 5), 20);
  EXPECT_NEAR(norm(spine.eased(0).back() - spine.eased(0).front()), 20 * spine.chord, 1e-9);
  GeodesicNet net = flat_net(spine, 3);
  NetSolver solver;
  flow_onto(spine, net, solver);
  for (int i = 0; i <= 20; ++i) {
    EXPECT_LT(norm(spine.eased(1)[i] - spine.points[i]), 1e-3);
    EXPECT_LT(norm(net.points[net.at(i, 3)] - (1 / spine.chord) * spine.points[i]), 0.1);
  }
  EXPECT_LT(violation(net), 5e-3);
}

TEST(Geodesics, TheRectifyingDevelopableOfAHelixIsItsCylinder) {
  const auto rulings = rulings_of(Spine(helix(0.5, 5), 12), 1);
  ASSERT_EQ(rulings.size(), 13U);
  for (std::size_t i = 2; i < 11; ++i) EXPECT_GT(std::abs(unit(rulings[i][1] - rulings[i][0])[2]), 0.995);
}

TEST(Geodesics, OneGoesRoundATubeOnceAlongTheGreatestCurvature) {
  holds([](unsigned seed) {
    const Shell shell =
        shell_from(shapes::disguised(shapes::tube(40, 12, 2, [](double) { return 1.0; }), seed, 0.3));
    const Bending bending(shell);
    const auto face = static_cast<Index>(pick(0, 959));
    const Geodesic path = trace_geodesic(shell, bending, face, bending.steepest(face));
    const double circle = 2 * pi * 0.3;
    RC_ASSERT(path.length() < 1.1 * circle);
    const bool ends_at_rim =
        std::ranges::any_of(std::array{path.faces.front(), path.faces.back()}, [&](Index f) {
          return std::min({shell.line[3 * f], shell.line[3 * f + 1], shell.line[3 * f + 2]}) != none;
        });
    RC_ASSERT(ends_at_rim || (path.length() > 0.97 * circle &&
                              norm(path.points.front() - path.points.back()) < 0.15 * circle));
  });
}

TEST(Geodesics, OneEndsWhereTheCurvatureJumps) {
  const Shell roof = shell_from(shapes::sheet(40, 10, [](double x, double y) {
    return Vec3{x, y / 4, -std::max(0.0, x - 0.7)};
  }));
  const Geodesic path = trace_geodesic(roof, Bending(roof), 2 * (5 * 40 + 10), {1, 0, 0});
  EXPECT_NEAR(path.points.front()[0], 0, 1e-9);
  EXPECT_THAT(path.points.back()[0], testing::AllOf(testing::Gt(0.6), testing::Le(0.71)));
}

double energy_of(const Labelling& labels, const Shell& shell, double price) {
  const Mesh mesh = shell.mesh();
  double sum = 0;
  for (Index side = 0; side < shell.line.size(); ++side) {
    sum += mesh.area(side / 3) / 3 * labels.distance[side / 3];
    if (shell.line[side] == none && labels.of[side / 3] < labels.of[mesh.twin[side] / 3])
      sum += price * mesh.length(side);
  }
  return sum;
}

TEST(Labels, AnExpansionIsTheBestOfAllSubsets) {
  holds([](unsigned seed) {
    const Shell shell = shell_from(shapes::flat_sheet(2, 2));
    Random random(seed);
    std::vector<std::vector<Gap>> labels(3);
    for (auto& gaps : labels) {
      for (Index face = 0; face < 8; ++face) {
        if (random.share() < 0.8) gaps.push_back({face, random.share()});
      }
    }
    const double price = 0.1 * random.share();
    Labelling before(shell, 1);
    before.minimize(std::span(labels).first(2), price, 1);
    double least = infinity;
    for (unsigned set = 0; set < 1U << labels[2].size(); ++set) {
      Labelling tried = before;
      for (std::size_t i = 0; i < labels[2].size(); ++i) {
        if ((set >> i & 1) == 0) continue;
        tried.of[labels[2][i].face] = 2;
        tried.distance[labels[2][i].face] = labels[2][i].distance;
      }
      least = std::min(least, energy_of(tried, shell, price));
    }
    before.expand(2, labels[2], price);
    RC_ASSERT(std::abs(energy_of(before, shell, price) - least) < 1e-12);
  });
}

TEST(Covers, StretchingReachesSamplesBeyondTheNetsWidth) {
  std::vector<Sample> samples;
  for (int i = 0; i <= 60; ++i) {
    for (int j = -20; j <= 20; ++j)
      samples.push_back({on_cylinder(i / 20.0, j / 20.0), on_cylinder(i / 20.0, 0), 1});
  }
  const GeodesicNet net = fit_net(helix(0, 3), samples, {0.25, 0.55, 0.2});
  EXPECT_GT(norm(net.points[net.at(6, 0)] - net.points[net.at(6, net.rows - 1)]), 1.2);  // It starts 1 wide.
  for (const Vec3& p : net.points) EXPECT_NEAR(std::hypot(p[0], p[1]), 1, 0.25 / 3);  // A third of an edge.
  EXPECT_LT(violation(net), 1e-4);
}

TEST(Covers, NetsAreAddedUntilASphereIsCovered) {
  const Shell ball = shell_from(shapes::disguised(shapes::sphere(12), 1, 1 / std::sqrt(4 * pi)));
  const Cover few = cover_with_nets(ball, {12, 0.06});
  const Cover many = cover_with_nets(ball, {12, 0.008});
  EXPECT_LT(few.nets.size(), many.nets.size());
  EXPECT_LE(many.nets.size(), 12U);
  EXPECT_GT(many.nets.size(), many.selected);
  EXPECT_THAT(many.label, testing::Each(testing::Lt(many.nets.size())));
}

}  // namespace
}  // namespace seamline::wrapping
