#include "fit/embed/embed.h"

#include <seamline/geometry/base/random.hpp>
#include <seamline/geometry/mesh/folds.hpp>
#include "fit/embed/misfit.h"
#include "fit/embed/shell.h"
#include "support/layouts.h"
#include "support/properties.h"

namespace seamline {
namespace {

using shapes::Model;

/// A surface with a layout.
struct Pattern {
  Model model;
  std::vector<Vec2> uv;
  std::vector<std::uint8_t> seam;

  Model rebuilt(const EmbedOptions& options = {}) const {
    return {embed(model.mesh(), uv, seam, options).positions, model.triangles};
  }
  Misfit misfit(const Model& result) const { return misfit_of(result.mesh(), model.mesh(), uv, seam); }
};

Pattern flattened(const Model& model, std::size_t cones = 0) {
  Layout layout = lay_out(model, {}, {.cone_count = cones});
  return {model, std::move(layout.uv), std::move(layout.cuts.seam)};
}

/// The unit sphere in gores, each in a sinusoidal projection. Seams cross the faces of a grid at `crossing`
/// of their width.
Pattern gores(int count, double crossing) {
  constexpr int rows = 24, columns = 6;
  const double width = 2 * pi / count;
  const auto place = [&](double u, double v) {
    const double column = std::clamp(u * columns - 1 + crossing, 0.0, columns - 2 + 2 * crossing);
    return Vec2{width * (column / (columns - 2 + 2 * crossing) - 0.5), 0.9 * pi * (v - 0.5)};
  };
  const Model flat = shapes::sheet(columns, rows, [&](double u, double v) {
    const auto [longitude, latitude] = place(u, v);
    return Vec3{longitude * std::cos(latitude), latitude, 0};
  });
  Pattern pattern;
  for (int gore = 0; gore < count; ++gore) {
    const Model curved = shapes::sheet(columns, rows, [&](double u, double v) {
      const auto [longitude, latitude] = place(u, v);
      const Vec2 around = std::cos(latitude) * direction(longitude + gore * width);
      return Vec3{around[0], around[1], std::sin(latitude)};
    });
    pattern.model = shapes::joined(pattern.model, curved, {});
    for (Index c = 0; c < 3 * flat.triangles.size(); ++c) {
      const Vec3& p = flat.positions[tail(flat.triangles, c)];
      pattern.uv.push_back({p[0] + gore * width, p[1]});
    }
  }
  pattern.model = shapes::welded(pattern.model);
  const Mesh mesh = pattern.model.mesh();
  const std::size_t sides = 3 * flat.triangles.size();
  for (Index side = 0; side < mesh.twin.size(); ++side)
    pattern.seam.push_back(mesh.twin[side] != none && mesh.twin[side] / sides != side / sides);
  return pattern;
}

double furthest(const Model& a, const Model& b) {
  double most = 0;
  for (std::size_t v = 0; v < a.positions.size(); ++v)
    most = std::max(most, norm(a.positions[v] - b.positions[v]));
  return most;
}

Shell shell_of(const Model& start, const Model& wanted) {
  const Mesh mesh = wanted.mesh();
  std::vector<Vec3> lengths;
  for (Index side = 0; side < mesh.twin.size(); side += 3)
    lengths.push_back({mesh.length(side), mesh.length(side + 1), mesh.length(side + 2)});
  return {start.mesh(), lengths};
}

std::vector<double> moved(std::vector<double> x, double stride, const std::vector<double>& way) {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] += stride * way[i];
  return x;
}

std::vector<double> noise(std::size_t size) {
  Random random(1);
  std::vector<double> all(size);
  for (double& x : all) x = random.share() - 0.5;
  return all;
}

TEST(Embed, TheGradientMatchesFiniteDifferences) {
  const Model start = shapes::hills(4);
  const Shell shell = shell_of(start, shapes::shaken(start, 1, {0.03, 0.03, 0.03}));
  const std::vector<double> x = moved(shell.start(), 0.1, noise(shell.start().size()));
  std::vector<double> gradient;
  std::vector<double> unused;
  shell.energy(x, 0.3, gradient);
  for (std::size_t i = 0; i < x.size(); ++i) {
    std::vector<double> way(x.size());
    way[i] = 1;
    const double rise =
        shell.energy(moved(x, 1e-6, way), 0.3, unused) - shell.energy(moved(x, -1e-6, way), 0.3, unused);
    EXPECT_NEAR(gradient[i], rise / 2e-6, 1e-8) << i;
  }
}

TEST(Embed, UnderTensionTheStiffnessIsTheHessian) {
  const Model start = shapes::hills(4);
  Model smaller = shapes::shaken(start, 1, {0.01, 0.01, 0.01});
  for (Vec3& p : smaller.positions) p = 0.7 * p;
  const Shell shell = shell_of(start, smaller);
  const std::vector<double> way = noise(shell.start().size());
  std::vector<double> ahead;
  std::vector<double> behind;
  shell.energy(moved(shell.start(), 1e-6, way), 0.3, ahead);
  shell.energy(moved(shell.start(), -1e-6, way), 0.3, behind);
  const std::vector<double> product = shell.stiffness(shell.start(), 0.3).times(way);
  for (std::size_t i = 0; i < way.size(); ++i)
    EXPECT_NEAR(product[i], (ahead[i] - behind[i]) / 2e-6, 1e-6) << i;
}

TEST(Embed, WhatUnrollsWithoutStrainStaysAsItIs) {
  const Model lampshade = shapes::tube(20, 5, 2, [](double height) { return 1 + height; });
  EXPECT_LT(furthest(flattened(lampshade).rebuilt(), lampshade), 1e-6);
  EXPECT_LT(furthest(flattened(shapes::cube(), 8).rebuilt(), shapes::cube()), 1e-6);
}

TEST(Embed, ABarrelWithThePatternOfAConeBecomesThatCone) {
  const auto cone = [](double height) { return 1 - 0.4 * height; };
  Pattern pattern = flattened(shapes::tube(32, 10, 2, cone));
  pattern.model = shapes::tube(32, 10, 2, [](double height) { return 0.8 + height * (1 - height); });
  const Model result = pattern.rebuilt({0.1});
  const Vec3 foot = result.positions[0];
  double worst = 0;
  for (const Vec3& p : result.positions)
    worst = std::max(worst, std::abs(std::hypot(p[0], p[1]) - cone((p[2] - foot[2]) / 2)));
  EXPECT_LT(worst, 0.02);  // From 0.28. The seam is a free hinge, so it does not stay quite round.
  EXPECT_LT(pattern.misfit(result).max_error, 2e-3);
}

TEST(Embed, GoresBecomeStraightAcrossEvenWithSliversAlongTheirSeams) {
  for (const double crossing : {1.0, 0.01, 1e-4}) {
    const Pattern pattern = gores(6, crossing);
    const Model result = pattern.rebuilt();
    const Misfit misfit = pattern.misfit(result);
    EXPECT_LT(misfit.mean_error, pattern.misfit(pattern.model).mean_error / 10) << crossing;
    EXPECT_LT(misfit.max_error, 0.02) << crossing;
    EXPECT_EQ(misfit.crumpled, 0) << crossing;
    // The equator keeps its length, and goes from a circle to a hexagon.
    Box<1> radii;
    for (std::size_t v = 0; v < result.positions.size(); ++v) {
      if (std::abs(pattern.model.positions[v][2]) < 1e-9)
        radii.add(Vec<1>{std::hypot(result.positions[v][0], result.positions[v][1])});
    }
    EXPECT_NEAR(radii.high[0], pi / 3, 0.015) << crossing;
    EXPECT_NEAR(radii.low[0], pi / 3 * std::cos(pi / 6), 0.015) << crossing;
  }
}

TEST(Embed, BumpsAreIronedOutAndCreasesStay) {
  const Model roof = shapes::sheet(20, 20, [](double u, double v) { return Vec3{u, v, -std::abs(u - 0.5)}; });
  Pattern pattern = flattened(roof);
  pattern.model = shapes::shaken(roof, 1, {0, 0, 0.004});
  const auto roughness = [&](const Model& model) {
    const Mesh mesh = model.mesh();
    const Mesh exact = roof.mesh();
    double sum = 0;
    for (Index side = 0; side < mesh.twin.size(); ++side)
      sum += mesh.twin[side] < side ? std::pow(bend_at(mesh, side) - bend_at(exact, side), 2) : 0;
    return std::sqrt(sum);
  };
  EXPECT_LT(roughness(pattern.rebuilt()), roughness(pattern.model) / 4);
}

TEST(Embed, SmoothingTradesLengthsForFolds) {
  const Pattern pattern = gores(4, 1);
  EXPECT_LT(pattern.misfit(pattern.rebuilt({0.1})).mean_error,
            pattern.misfit(pattern.rebuilt({10})).mean_error / 2);
}

TEST(Embed, TheSidesOfASeamMeetHalfway) {
  const Pattern pattern{{{{0, 0, 0}, {1, 0, 0}, {0.5, 1, 0}, {0.5, -1, 0}}, {{0, 1, 2}, {1, 0, 3}}},
                        {{0, 0}, {1.02, 0}, {0.51, 1}, {0.98, -1}, {0, -1}, {0.49, -2}},
                        {1, 0, 0, 1, 0, 0}};
  const Model result = pattern.rebuilt();
  EXPECT_NEAR(result.mesh().length(0), 1, 1e-3);
  EXPECT_NEAR(pattern.misfit(result).seam_mismatch, 0.04, 1e-12);
  EXPECT_NEAR(pattern.misfit(result).max_error, 0.02, 1e-3);
}

TEST(Embed, EachPartTakesTheSizeOfItsLayoutInItsOwnPlace) {
  Pattern pattern =
      flattened(shapes::joined(shapes::flat_sheet(2, 2), shapes::flat_sheet(2, 2), {0, 0, 1e6}));
  pattern.model.positions.push_back({7, 8, 9});
  Model expected = pattern.model;
  for (Index c = 24; c < 48; ++c) pattern.uv[c] = 3 * pattern.uv[c];
  for (Index v = 9; v < 18; ++v) expected.positions[v] = 3 * expected.positions[v] - Vec3{2, 2, 2e6};
  EXPECT_LT(furthest(pattern.rebuilt(), expected), 1e-6);

  std::fill(pattern.uv.begin() + 24, pattern.uv.end(), Vec2{});
  EXPECT_THAT([&] { pattern.rebuilt(); }, refuses_with("vertex 10 has no area in the layout"));
}

TEST(Embed, FacesWithoutAreaDoNoHarm) {
  for (const double share : {1.0, 0.5}) {  // An edge without length, and a face that is a line.
    Model model = shapes::hills(8);
    const Triangle t = model.triangles[60];
    model.positions[t[0]] = share * model.positions[t[1]] + (1 - share) * model.positions[t[2]];
    const Pattern pattern = flattened(model);
    EXPECT_LT(pattern.misfit(pattern.rebuilt()).mean_error, pattern.misfit(model).mean_error / 3) << share;
  }
}

TEST(Embed, SaysWhenItIsStoppedEarly) {
  const Pattern pattern = gores(6, 1);
  EXPECT_TRUE(embed(pattern.model.mesh(), pattern.uv, pattern.seam).settled);
  EXPECT_FALSE(
      embed(pattern.model.mesh(), pattern.uv, pattern.seam, {1, [](double done) { return done > 0; }})
          .settled);
}

TEST(Embed, AnyDentedSheetGetsItsLengthsBackAtAnyTurnAndSize) {
  holds([](unsigned seed) {
    const double scale = std::pow(10.0, pick(-3, 3));
    const double roll = 0.3 * pick(1, 8);
    const Model sheet = shapes::sheet(pick(2, 5), pick(2, 5), [&](double u, double v) {
      return Vec3{std::sin(roll * u) / roll, v, std::cos(roll * u) / roll};
    });
    Pattern pattern = flattened(shapes::disguised(sheet, seed, scale));
    const Model exact = pattern.model;
    pattern.model = shapes::shaken(exact, seed, 0.01 * scale * Vec3{1, 1, 1});
    const Model result = pattern.rebuilt();
    RC_ASSERT(pattern.misfit(result).max_error < 5e-3);
    RC_ASSERT(furthest(result, exact) < 0.05 * scale);
  });
}

}  // namespace
}  // namespace seamline
