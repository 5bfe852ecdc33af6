// The mesh that fit.wrap makes developable: its terms, its remeshing, and the checks on it.
#include <seamline/geometry/mesh/chart.hpp>
#include <seamline/geometry/mesh/folds.hpp>
#include "fit/wrap/exact/as_given.h"
#include "fit/wrap/nets/project.h"
#include "fit/wrap/shell/caps.h"
#include "fit/wrap/shell/crossings.h"
#include "fit/wrap/shell/curvature.h"
#include "fit/wrap/shell/defect.h"
#include "fit/wrap/shell/edits.h"
#include "fit/wrap/shell/fairing.h"
#include "fit/wrap/shell/features.h"
#include "fit/wrap/shell/moves.h"
#include "fit/wrap/shell/polish.h"
#include "fit/wrap/shell/remesh.h"
#include "fit/wrap/shell/unroll.h"
#include "fit/wrap/shell/waists.h"
#include "support/shells.h"

namespace seamline::wrapping {
namespace {

int quadrant(const Vec3& p) { return (p[0] > 0.1 ? 1 : 0) + (p[1] > 0.2 ? 2 : 0); }
shapes::Model cylinder(int around, int along) {
  return shapes::tube(around, along, 2, [](double) { return 1.0; });
}

TEST(Steps, OneSolvesLinearLeastSquaresWithinTheFreedom) {
  Rows rows;
  const Vec3 goal{1, 2, 3};
  for (const Vec3& axis : identity3) {
    rows.slope(0, axis);
    rows.close(-dot(axis, goal), 1);
    rows.slope(1, 0.5 * axis);  // A vertex may come twice.
    rows.slope(0, -1.0 * axis);
    rows.slope(1, 0.5 * axis);
    rows.close(0, 1);
  }
  const std::vector<Vec3> step = GaussNewton().step(rows, std::vector<Freedom>{{}, {1, identity3, 0}});
  EXPECT_LT(norm(step[0] - Vec3{1, 1, 1.5}) + norm(step[1] - Vec3{1, 0, 0}), 1e-12);
}

TEST(Steps, OneRowThatIsFarTooStiffDoesNotHoldTheOthersStill) {
  for (const double slope : {1e12, infinity}) {
    Rows rows;
    for (const Index v : {0, 1}) rows.slope(v, {slope, 0, 0});
    rows.close(0, 0, 1);
    rows.slope(2, {1, 0, 0});
    rows.close(-1, 1);
    const std::vector<Vec3> step = GaussNewton().step(rows, std::vector<Freedom>(3, {1, identity3, 1e-9}));
    EXPECT_NEAR(step[2][0], 1, 1e-6) << slope;
  }
}

TEST(Shells, AllGradientsMatchFiniteDifferences) {
  holds([](unsigned seed) {
    Apart apart(shell_from(shapes::shaken(shapes::sphere(4), seed, {0.08, 0.08, 0.08}), quadrant));
    Shell& shell = apart.shell;
    shell.positions = shapes::shaken({shell.positions}, seed, {0.02, 0.02, 0.02}).positions;
    const Stars stars(shell);
    const std::vector<double> areas = Tangents(shell.mesh()).area;
    const std::vector<std::function<void(Rows&)>> terms{
        [&](Rows& rows) { add_defects(shell, stars, areas, 2, rows); },
        [&](Rows& rows) { add_laplacians(shell, stars, 2, rows); },
        [&](Rows& rows) { add_outline_laplacians(shell, stars, 2, rows); },
        [&](Rows& rows) { add_stitches(apart, 2, rows); },
        [&](Rows& rows) {
          for (Index side = 0; side < shell.line.size(); ++side) {
            if (shell.line[side] != none) continue;
            add_bend_slopes(shell, side, rows);
            rows.close(bend_at(shell.mesh(), side), 1);
          }
        }};
    for (const auto& term : terms) RC_ASSERT(gradient_error(shell.positions, term, seed) < 1e-6);
  });
}

TEST(Shells, TheDefectIsAFullTurnLessTheAnglesHoweverCrumpled) {
  holds([](unsigned seed) {
    const double amount = 0.05 * pick(0, 20);
    const Shell shell = shell_from(shapes::shaken(shapes::sphere(3), seed, {amount, amount, amount}));
    const Stars stars(shell);
    const std::vector<double> plain = inner_defects(shell.mesh(), shell.seams());
    for (Index v = 0; v < plain.size(); ++v)
      RC_ASSERT(std::abs(defect_at(shell.positions, v, stars.ring(v)) - plain[v]) < 1e-9);
  });
}

TEST(Shells, RulingsCostNothingOnAnUnevenCylinderAndMuchOnASphere) {
  const auto cost = [](const Shell& shell) {
    Rows rows;
    add_curvatures(shell, Stars(shell), Tangents(shell.mesh()), {shell.size[0], 100, 0}, rows);
    return rows.energy() / fourth(100 * shell.size[0]) / surface_area(shell.mesh());
  };
  shapes::Model uneven = shapes::shaken(cylinder(60, 20), 1, {0.02, 0.02, 0.02});
  for (Vec3& p : uneven.positions) p = {p[0] / std::hypot(p[0], p[1]), p[1] / std::hypot(p[0], p[1]), p[2]};
  EXPECT_LT(cost(shell_from(uneven)), 1e-4);
  EXPECT_THAT(cost(shell_from(shapes::sphere(16))), testing::AllOf(testing::Gt(0.5), testing::Lt(1.05)));
}

/// The genus of each patch, and the number of its outlines.
std::vector<std::pair<std::size_t, std::size_t>> topology_of(const Shell& shell) {
  std::vector<std::pair<std::size_t, std::size_t>> all;
  for (const Chart& chart : split_into_charts(shell.mesh(), shell.seams()))
    all.emplace_back(chart.genus(), chart.loops.size());
  std::ranges::sort(all);
  return all;
}

TEST(Shells, RemeshingKeepsTheTopologyOfEveryPatchAtAnySize) {
  holds([](unsigned seed) {
    const std::array models{shapes::torus(16, 8), shapes::sphere(5), cylinder(12, 5), shapes::hills(8)};
    Shell shell = shell_from(shapes::shaken(models[seed % 4], seed, {0.02, 0.02, 0.02}),
                             [](const Vec3& p) { return p[0] > 0.3 ? 1 : 0; });
    const auto before = topology_of(shell);
    const double factor = 0.1 * pick(4, 60);
    for (double& size : shell.size) size *= factor;
    for (int round = 0; round < 4; ++round) {
      const std::vector<Index> places = remesh_once(shell);
      RC_ASSERT(std::ranges::max(places) < shell.triangles.size());
      relax(shell, Stars(shell));
    }
    RC_ASSERT(shell.twin == find_twins(shell.triangles, shell.positions.size()));
    RC_ASSERT(topology_of(shell) == before);
    const std::vector<int> degree = shell.degrees();
    for (Index side = 0; side < shell.line.size(); ++side) {
      const Index other = shell.twin[side];
      RC_ASSERT((other == none ? shell.line[side] != none : shell.line[side] == shell.line[other]));
      RC_ASSERT(shell.line[side] != none || degree[shell.from(side)] * degree[shell.to(side)] == 0);
    }
  });
}

TEST(Shells, OneRoundOfRemeshingKeepsUpWithAShrunkenSurface) {
  Shell shell = shell_from(shapes::sphere(12));
  const std::size_t before = shell.positions.size();
  for (Vec3& position : shell.positions) position = 0.15 * position;
  remesh_once(shell);
  EXPECT_LT(shell.positions.size(), before / 3);  // With one collapse at each vertex, half would stay.
}

TEST(Shells, RemeshingDropsASlitOfNoLength) {
  const shapes::Model sheet = shapes::flat_sheet(8, 8);
  constexpr Index fork = 4 * 9 + 4, tip = fork + 1;
  Shell shell = shell_from(sheet, [&](const Vec3& p) { return p[0] < sheet.positions[fork][0] ? 0 : 1; });
  for (Index side = 0; side < shell.line.size(); ++side) {
    if (shell.from(side) == fork && shell.to(side) == tip) shell.set_line(side, free_seam);
  }
  Shell stub = shell;
  stub.positions[tip] = stub.positions[fork] + Vec3{1e-6, 0, 0};
  remesh_once(shell);
  remesh_once(stub);
  EXPECT_EQ(std::ranges::count(shell.degrees(), 1), 1);
  EXPECT_EQ(std::ranges::count(stub.degrees(), 1), 0);
}

TEST(Shells, NoMoveTurnsAFaceOver) {
  holds([](unsigned seed) {
    Shell shell = shell_from(shapes::flat_sheet(6, 6));
    move_safely(shell,
                shapes::shaken({std::vector<Vec3>(49)}, seed, 3 * shell.size[0] * Vec3{1, 1, 0}).positions);
    for (Index face = 0; face < 72; ++face) RC_ASSERT(shell.mesh().normal(face)[2] > 0);
  });
}

TEST(Shells, PolishingRemovesDefectsWithLittleChange) {
  Shell shell =
      shell_from(shapes::shaken(shapes::disguised(cylinder(40, 12), 1, 0.28), 2, {0.004, 0.004, 0.004}));
  const std::vector<Vec3> before = shell.positions;
  ASSERT_GT(worst_defect(shell).first, 0.03);
  polish(shell, 40, [] {});
  EXPECT_LT(worst_defect(shell).first, 2e-3);
  for (Index v = 0; v < before.size(); ++v) EXPECT_LT(norm(shell.positions[v] - before[v]), 0.015);
}

TEST(Shells, ManySmallDefectsShowAsDepth) {
  const Shell dome = shell_from(shapes::cap(24, pi / 2));
  EXPECT_LT(worst_defect(dome).first, 0.01);
  EXPECT_GT(deepest(dome).first, 0.4);
  EXPECT_LT(deepest(shell_from(cylinder(20, 10))).first, 1e-9);
}

TEST(Shells, TheEndOfALimbIsHalvedBetweenItsFlatSides) {
  shapes::Model ear = shapes::cap(12, pi / 2);
  for (Vec3& p : ear.positions) p = {p[0], 0.4 * p[1], 3 * p[2]};
  Shell shell = shell_from(ear);
  const std::vector<Cap> caps = find_caps(shell);
  ASSERT_EQ(caps.size(), 1U);
  EXPECT_GT(std::abs(caps[0].cut.normal[1]), 0.95);
  divide(shell, caps[0].cut);
  EXPECT_THAT(Patches(shell).areas, testing::ElementsAre(testing::Gt(5), testing::Gt(5)));
  EXPECT_THAT(find_caps(shell), testing::IsEmpty());
}

TEST(Shells, TubesAndHandlesAreOpenedAndAFlatHoleIsNot) {
  Shell tube = shell_from(cylinder(20, 6));
  EXPECT_TRUE(open_rings(tube));
  EXPECT_THAT(topology_of(tube), testing::ElementsAre(std::pair{0U, 1U}));
  EXPECT_THAT(find_self_overlaps(tube, 0.8), testing::IsEmpty());
  Shell ring = shell_from(shapes::without_faces(
      shapes::torus(16, 8), [first = true](const Vec3&) mutable { return std::exchange(first, false); }));
  EXPECT_TRUE(open_rings(ring));
  EXPECT_THAT(topology_of(ring), testing::ElementsAre(std::pair{0U, 1U}));
  Shell plate = shell_from(shapes::sheet(
      9, 9,
      [](double x, double y) {
        return Vec3{x, y, 0};
      },
      [](int i, int j) { return i != 4 || j != 4; }));
  EXPECT_FALSE(open_rings(plate));
}

Shell spiral(double turns) {
  return shell_from(shapes::sheet(80, 4, [&](double t, double r) {
    const auto [x, y] = (2 - r / 2) * direction(2 * pi * turns * t);
    return Vec3{x, y, 1e-3 * t};
  }));
}

TEST(Shells, ASpiralOverlapsItselfUntilItIsCut) {
  EXPECT_THAT(find_self_overlaps(spiral(0.9), 0.8), testing::IsEmpty());
  EXPECT_THAT(find_self_overlaps(spiral(0.995), 0), testing::IsEmpty());
  EXPECT_THAT(find_self_overlaps(spiral(0.995), 0.8), testing::SizeIs(1));
  Shell shell = spiral(1.2);
  const std::vector<SelfOverlap> overlaps = find_self_overlaps(shell, 0);
  ASSERT_THAT(overlaps, testing::SizeIs(1));
  divide(shell, overlaps[0][overlaps[0].size() / 2]);
  EXPECT_EQ(Patches(shell).count, 2U);
  EXPECT_THAT(find_self_overlaps(shell, 0), testing::IsEmpty());
}

TEST(Shells, ANarrowWaistIsAPinchAndIsPushedApart) {
  const auto bow = [](double waist) {
    return shell_from(shapes::sheet(20, 2, [&](double x, double y) {
      return Vec3{2 * x, (y - 0.5) * (waist + std::pow(x - 0.5, 2)), 0};
    }));
  };
  EXPECT_THAT(find_pinches(bow(0.2), 1.3), testing::IsEmpty());
  const Shell shell = bow(0.01);
  EXPECT_THAT(find_pinches(shell, 1.3), testing::SizeIs(1));
  Rows rows;
  add_clearance(shell, Stars(shell), 1.3, rows);
  Vec2 force{};  // On the two banks.
  const std::vector<Vec3> gradient = gradient_of(rows, shell.positions.size());
  for (Index v = 0; v < gradient.size(); ++v) force[shell.positions[v][1] > 0 ? 1 : 0] -= gradient[v][1];
  EXPECT_LT(force[0], 0);
  EXPECT_GT(force[1], 0);
}

TEST(Shells, CrossingFacesAreFoundAndNeighboursAreNone) {
  EXPECT_THAT(find_crossings(shapes::urchin(8).mesh()), testing::IsEmpty());
  EXPECT_THAT(find_crossings(shapes::joined(shapes::sphere(6), shapes::sphere(6), {2.1, 0, 0}).mesh()),
              testing::IsEmpty());
  EXPECT_GT(
      find_crossings(shapes::joined(shapes::sphere(6), shapes::sphere(6), {1.1, 0.1, 0.2}).mesh()).size(),
      20U);
}

TEST(Features, CreasesAreThoseThatStandOut) {
  const auto edges = [](const shapes::Model& model) {
    return std::ranges::count(find_creases(model.mesh(), 0.6), 1) / 2;
  };
  EXPECT_EQ(edges(shapes::cube()), 12);
  EXPECT_EQ(edges(shapes::sheet(10, 10,
                                [](double x, double y) {
                                  return Vec3{x, y, std::abs(x - 0.5)};
                                })),
            10);
  EXPECT_EQ(edges(shapes::sphere(8)), 0);
  EXPECT_EQ(edges(shapes::shaken(shapes::sphere(16), 1, {0.03, 0.03, 0.03})), 0);
}

TEST(Facets, OfAnyShapeFoldIntoFewPatchesThatLieFlatWithoutOverlap) {
  for (unsigned seed = 1; seed <= 5; ++seed) {
    const shapes::Model model = shapes::shaken(shapes::torus(10, 6), seed, {0.08, 0.08, 0.08});
    const Mesh mesh = model.mesh();
    const std::vector<std::uint8_t> all(mesh.twin.size(), 1);
    const auto given = take_as_given({mesh, all}, {.least_area = infinity, .faceted = true});
    ASSERT_TRUE(given);
    EXPECT_THAT(given->positions, testing::IsEmpty());
    const Shell shell = shell_of({mesh, given->all}, {}, 1);
    EXPECT_LT(worst_defect(shell).first, 1e-4);
    EXPECT_THAT(find_self_overlaps(shell, 0), testing::IsEmpty());
    EXPECT_LT(Patches(shell).count, 20U);
  }
}

TEST(Features, AConeHasATipAndACoarseBallHasNone) {
  shapes::Model cone = shapes::cap(6, 1);
  for (Vec3& p : cone.positions) p[2] = -std::hypot(p[0], p[1]);
  const auto tips = [](const shapes::Model& m) {
    return find_tips(m.mesh(), std::vector<std::uint8_t>(3 * m.triangles.size()), 0.3, 6);
  };
  EXPECT_THAT(tips(cone), testing::ElementsAre(cone.positions[0]));
  EXPECT_THAT(tips(shapes::sphere(2)), testing::IsEmpty());
}

}  // namespace
}  // namespace seamline::wrapping
