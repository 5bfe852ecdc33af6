#include "flatten/spring/flatten.h"
#include "flatten/spring/springs.h"
#include "support/layouts.h"
#include "support/properties.h"

namespace seamline {
namespace {

struct Piece {
  explicit Piece(const shapes::Model& model)
      : chart(split_into_charts(model.mesh(), {})[0]), surface(intrinsic_of(chart, model.mesh())) {}

  /// Seen from above.
  std::vector<Vec2> shadow(const shapes::Model& model, double scale) const {
    std::vector<Vec2> points;
    for (const Index v : chart.vertices)
      points.push_back(scale * Vec2{model.positions[v][0], model.positions[v][1]});
    return points;
  }

  Chart chart;
  Intrinsic surface;
};

Measures measures_of(const shapes::Model& model) {
  return measure_layout(model.mesh(), flatten_by_springs(model.mesh(), {}).uv, {});
}

TEST(Springs, HalfOctahedronComesToItsKnownMinimum) {
  shapes::Model model = shapes::half_octahedron();
  for (Vec3& p : model.positions) p = std::sqrt(0.5) * p;
  const SpringLayout layout = flatten_by_springs(model.mesh(), {});
  const std::vector<Vec2> points = flat_points(model, layout.uv);
  for (Index v = 1; v <= 4; ++v) EXPECT_NEAR(norm(points[v] - points[0]), 0.804738, 1e-6);
  EXPECT_NEAR(layout.energy, 0.114382, 1e-6);
  EXPECT_EQ(layout.unsettled, 0U);
}

TEST(Springs, ForcesMatchFiniteDifferences) {
  const shapes::Model model = shapes::shaken(shapes::hills(4), 1, {0.04, 0.04, 0.04});
  const Piece piece(model);
  const Springs springs(piece.surface, piece.chart.twin);
  for (const double scale : {1.3, 0.5}) {
    const std::vector<Vec2> x = piece.shadow(model, scale);
    const double resistance = springs.energy(x) - spring_energy(piece.surface, piece.chart.twin, x);
    EXPECT_EQ(std::abs(resistance) > 1e-12, scale < 1);
    const std::vector<Vec2> forces = springs.forces(x);
    for (std::size_t i = 0; i < 2 * x.size(); ++i) {
      const auto energy_at = [&](double shift) {
        std::vector<Vec2> moved = x;
        moved[i / 2][i % 2] += shift;
        return springs.energy(moved);
      };
      EXPECT_NEAR(forces[i / 2][i % 2], (energy_at(-1e-6) - energy_at(1e-6)) / 2e-6, 1e-7) << scale;
    }
  }
}

TEST(Springs, MirrorImageHasNoFiniteEnergy) {
  const shapes::Model model = shapes::flat_sheet(2, 2);
  const Piece piece(model);
  std::vector<Vec2> x = piece.shadow(model, 1);
  for (Vec2& p : x) p[0] = -p[0];
  EXPECT_EQ(spring_energy(piece.surface, piece.chart.twin, x), 0);
  EXPECT_EQ(Springs(piece.surface, piece.chart.twin).energy(x), infinity);
}

TEST(Springs, UncutHemisphereIsStrainedButNotFolded) {
  const Measures measures = measures_of(shapes::cap(16, pi / 2));
  expect_one_valid_piece(measures);
  EXPECT_GT(measures.at("strain_p99_pct"), 20);
  EXPECT_LT(measures.at("strain_max_pct"), 100);
}

TEST(Springs, LengthsAreKeptBetterThanByAConformalMap) {
  const shapes::Model model = shapes::cap(8, 1.2);
  const Piece piece(model);
  const std::vector<Vec2> conformal = flat_points(model, lay_out(model).uv);
  std::vector<Vec2> x;
  for (const Index v : piece.chart.vertices) x.push_back(conformal[v]);
  EXPECT_LT(flatten_by_springs(model.mesh(), {}).energy,
            0.8 * spring_energy(piece.surface, piece.chart.twin, x));
}

TEST(Springs, FoldedStartIsPassedOver) {
  const shapes::Model model = shapes::hills(6);
  int asked = 0;
  const auto view = [&](double mirror) {
    return [&, mirror] {
      ++asked;
      std::vector<Vec2> uv;
      for (Index c = 0; c < model.twin.size(); ++c)
        uv.push_back({mirror * model.mesh().corner(c)[0], model.mesh().corner(c)[1]});
      return uv;
    };
  };
  SpringOptions options;
  options.starts = {view(-1), view(1), view(1)};
  const SpringLayout layout = flatten_by_springs(model.mesh(), {}, options);
  expect_one_valid_piece(measure_layout(model.mesh(), layout.uv, {}));
  EXPECT_EQ(asked, 2);
}

TEST(Springs, EarlierLayoutStaysUntilItsPieceChanges) {
  shapes::Model model = shapes::hills(12);
  const SpringLayout first = flatten_by_springs(model.mesh(), {});
  SpringOptions options;
  options.earlier_uv = first.uv;
  options.earlier_fingerprints = first.fingerprints;
  EXPECT_EQ(flatten_by_springs(model.mesh(), {}, options).uv, first.uv);
  for (Vec3& p : model.positions) p = 2.0 * p;
  EXPECT_NEAR(flatten_by_springs(model.mesh(), {}, options).energy / first.energy, 4, 0.05);
}

TEST(Springs, RefusesWhatIsNoDisk) {
  EXPECT_THAT([] { measures_of(shapes::cube()); }, refuses_with("put cut.darts or cut.topology before"));
  const shapes::Model handle =
      shapes::without_faces(shapes::torus(8, 6), [](const Vec3& c) { return c[0] > 1.1; });
  EXPECT_THAT([&] { measures_of(handle); }, refuses_with("genus 1"));
}

TEST(Springs, ALongLimbWithoutACutStaysOpen) {
  const shapes::Model sock = shapes::tube(8, 200, 100, [](double t) { return t < 1 ? 0.5 : 0.0; });
  const std::vector<Vec2> uv = flatten_by_springs(sock.mesh(), {}).uv;
  for (Index f = 0; f < sock.triangles.size(); ++f) ASSERT_GT(flat_orientation(uv, f), 0) << f;
}

TEST(SpringProperties, BentSheetsWithWindowsKeepEveryLength) {
  holds([](unsigned seed) {
    const int cells = pick(1, 9);
    const double bend = pick(1, 50) / 10.0;
    const bool windows = pick(0, 1) == 1 && cells % 2 == 1;
    const shapes::Model sheet = shapes::sheet(
        cells, cells,
        [&](double s, double t) {
          return Vec3{std::cos(bend * s), std::sin(bend * s), bend * t};
        },
        [&](int i, int j) { return !windows || i % 2 == 0 || j % 2 == 0; });
    const Measures measures = measures_of(shapes::disguised(sheet, seed, std::pow(10, pick(-6, 6))));
    RC_ASSERT(measures.at("flipped") == 0);
    RC_ASSERT(measures.at("strain_max_pct") < 1e-5);
    RC_ASSERT(std::abs(measures.at("scale") - 1) < 1e-7);
  });
}

TEST(SpringProperties, NoRoughDiskIsFlipped) {
  holds([](unsigned seed) {
    const double roughness = pick(0, 20) / 100.0;
    const shapes::Model cap = shapes::cap(pick(1, 6), pick(5, 28) / 10.0);
    RC_ASSERT(measures_of(shapes::shaken(cap, seed, {roughness, roughness, roughness})).at("flipped") == 0);
  });
}

}  // namespace
}  // namespace seamline
