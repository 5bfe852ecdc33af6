// The energies of a cut, and their shape derivatives.
#include "cut/variational/outline.h"
#include "support/flows.h"
#include "support/properties.h"

namespace seamline::variational {
namespace {

constexpr std::array all_energies{Energy::hencky, Energy::dirichlet, Energy::rescaled};

/// What the energy gains if each point moves out of its region at speed(point).
double predicted_gain(const Partition& cut, const Response& response,
                      const std::function<double(const CutPoint&)>& speed) {
  double gain = 0;
  for (std::size_t i = 0; i < cut.points.size(); ++i)
    gain += response.slope[i] * dual_length(cut, cut.points[i]) * speed(cut.points[i]);
  return gain;
}

struct CapValues {
  double angle;
  std::array<Vec2, 3> energy_and_slope;  ///< In the order of the energies.
};

class Caps : public testing::TestWithParam<CapValues> {};

TEST_P(Caps, HaveTheirClosedForms) {
  const double angle = GetParam().angle;
  for (const auto& [rings, tolerance] : {std::pair(16, 0.015), std::pair(32, 0.004)}) {
    const shapes::Model model = shapes::cap(rings + 2, angle * (rings + 2) / (rings + 0.5));
    Domain domain(model.mesh(), {}, 1);
    std::fill(domain.curvature.begin(), domain.curvature.end(), 1);
    const Partition cut(domain,
                        levels_of(domain.mesh, [&](const Vec3& p) { return std::acos(p[2]) - angle; }));
    std::vector<double> weights;
    for (const Vec3& p : model.positions) weights.push_back(1 + p[2] + p[2] * p[2]);
    for (std::size_t e = 0; e < all_energies.size(); ++e) {
      const Response response = Distortion(domain, all_energies[e], weights, 0).respond(cut);
      const auto [energy, slope] = GetParam().energy_and_slope[e];
      EXPECT_NEAR(response.u[0], std::log((1 + std::cos(angle)) / 2), tolerance);
      EXPECT_NEAR(response.energy / energy, 1, tolerance) << e << " at " << rings;
      EXPECT_NEAR(predicted_gain(cut, response, [](const CutPoint&) { return 1; }) / slope, 1, tolerance)
          << e << " at " << rings;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(
    Distortion, Caps,
    testing::Values(CapValues{pi / 3, {{{0.092951, 0.546782}, {0.473527, 1.813799}, {0.997126, 3.174149}}}},
                    CapValues{pi / 2, {{{1.183233, 4.854318}, {2.427159, 2 * pi}, {3.474357, 2 * pi}}}},
                    CapValues{2 * pi / 3,
                              {{{8.158381, 27.698647}, {7.995911, 16.324194}, {7.995911, 12.243146}}}}));

TEST(Distortion, TheFacesCarryAllTheCurvature) {
  for (const auto& [model, total] :
       {std::pair(shapes::urchin(8), 4 * pi), std::pair(shapes::pretzel(2), -4 * pi)}) {
    const Domain domain = unit_domain(model);
    double sum = 0;
    for (const Element& element : domain.elements) sum += domain.curvature[element.face] * element.area;
    EXPECT_NEAR(sum, total, 1e-9);
  }
}

/// A lopsided egg, a wavy cut, and a change of it that differs from place to place.
TEST(Distortion, EachShapeDerivativeMatchesFiniteDifferences) {
  shapes::Model model = shapes::sphere(40);
  for (Vec3& p : model.positions) p = {1.3 * p[0] + 0.1 * p[1] * p[2], p[1] * (1 + 0.15 * p[2]), 0.9 * p[2]};
  const Domain domain = unit_domain(model);
  const auto cut_at = [&](double time) {
    return Partition(domain, levels_of(domain.mesh, [&](const Vec3& p) {
                       return p[2] + 0.2 * p[0] * p[1] - 0.21 - time * (1 + 0.8 * p[0] + p[1] * p[1]);
                     }));
  };
  const auto speed = [&](const Partition& cut, const CutPoint& point) {
    const Vec3 p = position_of(domain.mesh, point.foot);
    const Vec3 slope = cross({0.2 * p[1], 0.2 * p[0], 1}, domain.mesh.normal(point.foot.face));
    return (cut.region[point.vertex] == 0 ? 1 : -1) * (1 + 0.8 * p[0] + p[1] * p[1]) *
           norm(domain.mesh.normal(point.foot.face)) / norm(slope) / domain.unit;
  };
  const Partition cut = cut_at(0);
  for (const Energy energy : all_energies) {
    for (const auto& [only, tolerated] : {std::pair{none, infinity}, {0, infinity}, {none, 0.2}}) {
      Distortion distortion(domain, energy, weights_for(domain, energy), only, tolerated);
      constexpr double h = 0.01;
      const double measured =
          (distortion.respond(cut_at(h)).energy - distortion.respond(cut_at(-h)).energy) / (2 * h);
      const double predicted = predicted_gain(cut, distortion.respond(cut),
                                              [&](const CutPoint& point) { return speed(cut, point); });
      EXPECT_NEAR(predicted / measured, 1, 0.02) << static_cast<int>(energy) << " of " << only;
    }
  }
}

/// Here the price's slope gives as much of the derivative as the curvature does.
TEST(Distortion, TheLengthStepFollowsTheDerivativeOfThePricedLength) {
  const shapes::Model model = shapes::sheet(80, 80, [](double x, double y) {
    return Vec3{x - 0.5, y - 0.5, 0};
  });
  const Domain domain(model.mesh(), {}, 1);
  std::vector<double> prices;
  for (const Vec3& p : model.positions) prices.push_back(1 + 16 * dot(p, p));
  const auto circle = [&](double radius) {
    return levels_of(domain.mesh, [&](const Vec3& p) { return norm(p) - radius; });
  };
  const auto cost = [&](const Levels& levels) { return Partition(domain, levels).length(domain, prices); };
  constexpr double radius = 0.251;
  constexpr double time = 1e-5;
  const double slope = (cost(circle(radius + 0.01)) - cost(circle(radius - 0.01))) / 0.02;
  Levels moved = circle(radius);
  Diffusion(domain, time, prices).apply(moved.columns(0, 2));
  EXPECT_NEAR((cost(circle(radius)) - cost(moved)) / (time * slope * slope / (2 * pi * radius)), 1, 0.02);
}

TEST(Distortion, TheExtensionOfAConstantPerRegionIsThatConstant) {
  const shapes::Model model = shapes::urchin(8);
  const Domain domain = unit_domain(model);
  const Partition cut(domain, levels_of(domain.mesh, [](const Vec3& p) { return p[0] + 0.3 * p[1] - 0.1; }));
  Distortion distortion(domain, Energy::dirichlet);
  distortion.respond(cut);
  std::vector<double> values;
  for (const CutPoint& point : cut.points) values.push_back(3 + cut.region[point.vertex]);
  const std::vector<double> extended = distortion.extend(cut, values);
  for (Index v = 0; v < extended.size(); ++v) EXPECT_NEAR(extended[v], 3 + cut.region[v], 1e-8);
}

TEST(Distortion, DependsOnNeitherPoseNorSizeNorEarlierCuts) {
  holds([](unsigned seed) {
    const shapes::Model model = shapes::shaken(shapes::sphere(pick(2, 5)), seed, {0.04, 0.04, 0.04});
    shapes::Model moved = model;
    for (Vec3& p : moved.positions) p = 1000 * Vec3{p[1] + 2, p[2], p[0]};
    const Energy energy = all_energies[pick(0, 2)];
    const Levels levels = levels_of(model.mesh(), [](const Vec3& p) { return p[0] - 0.3 * p[2]; });
    const Domain one = unit_domain(model);
    const Domain other = unit_domain(moved);
    Distortion used(other, energy, weights_for(other, energy));
    used.respond({other, levels_of(one.mesh, [](const Vec3& p) { return p[1]; })});
    const double fresh = Distortion(one, energy, weights_for(one, energy)).respond({one, levels}).energy;
    RC_ASSERT(std::abs(used.respond({other, levels}).energy / fresh - 1) < 1e-8);
  });
}

}  // namespace
}  // namespace seamline::variational
