// The parts of flatten.isometric: its energy, its solver and its starts.
#include <seamline/geometry/base/random.hpp>
#include "flatten/isometric/conformal.h"
#include "flatten/isometric/energy.h"
#include "flatten/isometric/piece.h"
#include "support/properties.h"
#include "support/shapes.h"

namespace seamline::isometric {
namespace {

struct Sample {
  explicit Sample(shapes::Model given)
      : model(std::move(given)),
        chart(split_into_charts(model.mesh(), {})[0]),
        membrane(Membrane::of(chart, model.mesh(), 1e-15)) {}

  /// Seen from above, and stretched along the axes.
  std::vector<Vec2> shadow(double along_x, double along_y) const {
    std::vector<Vec2> points;
    for (const Index v : chart.vertices)
      points.push_back({along_x * model.positions[v][0], along_y * model.positions[v][1]});
    return points;
  }

  /// Every second side of the outline is tied to the next but one, and the others keep their lengths.
  Ties ties() const {
    const std::vector<Edge>& sides = membrane.outline;
    std::vector<Tie> list;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const Edge mate = i % 2 == 0 ? sides[(i + 2) % sides.size()] : Edge{none, none};
      list.push_back({sides[i], mate, membrane.length(chart.loops[0].sides[i])});
    }
    return {list, membrane};
  }

  shapes::Model model;
  Chart chart;
  Membrane membrane;
};

std::vector<Vec2> noise(std::size_t count, unsigned seed) {
  Random random(seed);
  std::vector<Vec2> points(count);
  for (Vec2& point : points) point = {random.share() - 0.5, random.share() - 0.5};
  return points;
}

State state_at(const Energy& energy, std::vector<Vec2> x, double stride, std::span<const Vec2> step) {
  add_multiple(x, stride, step);
  State state{std::move(x)};
  EXPECT_TRUE(energy.evaluate(state));
  return state;
}

void expect_true_gradient(const Energy& energy, const std::vector<Vec2>& x) {
  constexpr double h = 1e-7;
  for (unsigned seed = 0; seed < 10; ++seed) {
    const std::vector<Vec2> step = noise(x.size(), seed);
    const std::vector<Vec2> gradient = state_at(energy, x, 0, step).gradient;
    EXPECT_NEAR((state_at(energy, x, h, step).value - state_at(energy, x, -h, step).value) / (2 * h),
                inner(gradient, step), 1e-6 * std::sqrt(inner(gradient, gradient)));
  }
}

TEST(IsometricEnergy, IsTheSymmetricDirichletEnergy) {
  const Sample flat(shapes::shaken(shapes::flat_sheet(4, 3), 1, {0.05, 0.05, 0}));
  State state{flat.shadow(2, 0.8)};
  ASSERT_TRUE(Energy(flat.membrane).evaluate(state));
  const double expected = 4 + 0.25 + 0.64 + 1 / 0.64 - 4;
  EXPECT_NEAR(state.value / flat.membrane.area, expected, 1e-12);
  EXPECT_NEAR(flat.membrane.excess(state.points), expected, 1e-12);
  state.points = flat.shadow(1, -1);
  EXPECT_FALSE(Energy(flat.membrane).evaluate(state));
}

TEST(IsometricEnergy, GradientMatchesFiniteDifferences) {
  const Sample hills(shapes::shaken(shapes::hills(5), 1, {0.03, 0.03, 0.03}));
  const std::vector<Vec2> x = hills.shadow(1.3, 0.9);
  for (const Allow allow : {Allow::both, Allow::stretch, Allow::compression}) {
    for (const double max_strain : {infinity, 0.25}) {
      expect_true_gradient(Energy(hills.membrane, {allow, max_strain}), x);
      Energy hard(hills.membrane, {allow, max_strain}, {}, {}, {{{0, 1, 2}, 0.3}, {{1, 2, 3}, 0.2}});
      hard.harden(10);
      expect_true_gradient(hard, x);
      Energy tied(hills.membrane, {allow, max_strain}, hills.ties());
      expect_true_gradient(tied, x);
      tied.tighten(hills.shadow(1.1, 1), 2);
      expect_true_gradient(tied, x);
    }
  }
}

TEST(IsometricEnergy, BarrierHasItsGradientAndForbidsCrossing) {
  const Sample fork(shapes::shaken(shapes::sheet(
                                       5, 5,
                                       [](double s, double t) {
                                         return Vec3{s, t, 0};
                                       },
                                       [](int i, int j) { return i != 2 || j == 0; }),
                                   2, {1e-3, 1e-3, 0}));
  const auto pinched = [&](double by) {
    std::vector<Vec2> x = fork.shadow(1, 1);
    for (Vec2& p : x) p[0] += (p[0] < 0.5 ? by : -by) * p[1];
    return x;
  };
  const Energy guarded(fork.membrane, {}, {}, {Contacts(fork.chart, fork.membrane, 0, 1)});
  State state{pinched(0.09)};
  ASSERT_TRUE(guarded.evaluate(state));
  EXPECT_GT(state.value, 10 * fork.membrane.area * fork.membrane.excess(state.points));
  expect_true_gradient(guarded, state.points);
  EXPECT_FALSE(overlaps_itself(fork.chart, fork.model.mesh(), state.points));
  state.points = pinched(0.13);
  EXPECT_TRUE(Energy(fork.membrane).evaluate(state));
  EXPECT_FALSE(guarded.evaluate(state));
  EXPECT_TRUE(overlaps_itself(fork.chart, fork.model.mesh(), state.points));
}

TEST(IsometricEnergy, MatrixIsTheHessianWhereFacesTurnFreely) {
  const Sample flat(shapes::shaken(shapes::flat_sheet(5, 4), 3, {0.04, 0.04, 0}));
  const auto force = [](double s) { return s - 1 / (s * s * s); };
  for (const double larger : {1.0, 1.4}) {
    double smaller = 0.7;  // Such that the two forces cancel.
    for (int i = 0; i < 30; ++i) smaller -= (force(smaller) + force(larger)) / (1 + 3 / std::pow(smaller, 4));
    const std::vector<Vec2> x = flat.shadow(larger, smaller);
    Energy energy(flat.membrane);
    const std::vector<Vec2> step = noise(x.size(), 1);
    constexpr double h = 1e-6;
    std::vector<Vec2> back(x.size());
    add_multiple(back, 0.5 / h, state_at(energy, x, h, step).gradient);
    add_multiple(back, -0.5 / h, state_at(energy, x, -h, step).gradient);
    ASSERT_TRUE(energy.factorize(x));
    energy.solve(back);
    add_multiple(back, -1, step);
    for (const Face& face :
         flat.membrane.faces) {  // What is left is in the kernel: a shift, and a turn of a.
      const Jacobian left = face.jacobian(back);
      ASSERT_LT(norm(left.b) + std::abs(dot(left.a, face.jacobian(x).a)), 1e-4);
    }
  }
}

template <class Entry>
void expect_solution(int cells, const Entry& spring, const Entry& ground) {
  const Sample grid(shapes::flat_sheet(cells, cells));
  const std::vector<Vec2> wanted = noise(grid.membrane.vertex_count, 1);
  const auto times = [](const Entry& m, const Vec2& v) {
    if constexpr (std::is_same_v<Entry, double>) {
      return m * v;
    } else {
      return Vec2{m[0] * v[0] + m[2] * v[1], m[1] * v[0] + m[3] * v[1]};
    }
  };
  System<Entry> system(wanted.size(), grid.membrane.edges);
  std::vector<Vec2> x(wanted.size());
  for (const auto& [a, b] : grid.membrane.edges) {
    system.add(a, b, spring);
    system.diagonal(a) += ground;
    system.diagonal(b) += ground;
    x[a] += times(spring, wanted[b]) + times(ground, wanted[a]);
    x[b] += times(transposed(spring), wanted[a]) + times(ground, wanted[b]);
  }
  ASSERT_TRUE(system.factorize());
  system.solve(x);
  add_multiple(x, -1, wanted);
  EXPECT_LT(inner(x, x), 1e-18);
  system.diagonal(3) = -1.0 * ground;
  EXPECT_FALSE(system.factorize());
}

TEST(IsometricSystem, SolvesSmallAndLargeSystemsAndRefusesIndefiniteOnes) {
  for (const int cells : {1, 12, 200}) {
    expect_solution<double>(cells, -1, 1.1);
    expect_solution<Block>(cells, {-1, 0.3, -0.1, -0.8}, {1.5, 0.1, 0.1, 1.3});
  }
}

TEST(IsometricSystem, EveryProcessorRoundsAlike) {
  Random random(1);
  const auto any = [&] { return Block{random.share(), random.share(), random.share(), random.share()}; };
  const std::vector<int> rows{4, 0, 3};
  std::vector<Block> entries(12);
  std::generate(entries.begin(), entries.end(), any);
  for (int width = 1; width <= Bundle<Block>::widest; ++width) {
    Bundle<Block> bundle{rows, width};
    for (int i = 0; i < width; ++i) {
      bundle.columns[i] = &entries[3 * i];
      bundle.multipliers[i] = packed(any());
    }
    std::vector<Columns> chosen(5, packed(any()));
    std::vector<Columns> portable = chosen;
    subtract(chosen.data(), bundle);
    subtract_portably(portable.data(), bundle);
    for (int row = 0; row < 5; ++row) EXPECT_EQ(unpacked(chosen[row]), unpacked(portable[row]));
    EXPECT_NE(unpacked(chosen[0]), unpacked(chosen[1]));
  }
}

TEST(IsometricStart, CapIsProjectedStereographically) {
  constexpr double polar_angle = 1;
  const Sample cap(shapes::cap(24, polar_angle));
  const std::vector<Vec2> x = conformal_start(cap.chart, cap.membrane, 0, {}).points;
  const Vec2 pole = x[std::ranges::find(cap.chart.vertices, 0) - cap.chart.vertices.begin()];
  for (std::size_t v = 0; v < x.size(); ++v) {
    const double angle = std::acos(cap.model.positions[cap.chart.vertices[v]][2]);
    EXPECT_NEAR(norm(x[v] - pole), (1 + std::cos(polar_angle)) * std::tan(angle / 2), 2e-3);
  }
}

TEST(IsometricStart, CircleNeitherFlipsNorOverlaps) {
  holds([](unsigned seed) {
    const int hole = pick(1, 6);
    const Sample rough(shapes::shaken(shapes::sheet(
                                          8, 8,
                                          [](double s, double t) {
                                            return Vec3{s, t, 0};
                                          },
                                          [&](int i, int j) { return i != hole || j != 3; }),
                                      seed, {0.1, 0.1, 0.4}));
    const std::size_t outer = rough.chart.loops[0].size() > 4 ? 0 : 1;
    const std::vector<Vec2> x = tutte_start(rough.chart, rough.membrane, outer, {});
    RC_ASSERT(!x.empty());
    RC_ASSERT(rough.membrane.excess(x) < infinity);
    RC_ASSERT(!overlaps_itself(rough.chart, rough.model.mesh(), x));
  });
}

}  // namespace
}  // namespace seamline::isometric
