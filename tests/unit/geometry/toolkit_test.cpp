// The small algorithms that many plugins share.
#include <seamline/geometry/base/random.hpp>
#include <seamline/geometry/paths/shortest_paths.hpp>
#include <seamline/geometry/solve/dense.hpp>
#include <seamline/geometry/solve/lbfgs.hpp>
#include <seamline/geometry/solve/sparse.hpp>

#include "support/properties.h"
#include "support/shapes.h"

namespace seamline {
namespace {

TEST(ShortestPaths, AgreeWithFloydAndWarshallAsSourcesComeAndGo) {
  holds([](unsigned seed) {
    Random random(seed);
    const Index n = pick(1, 12);
    std::vector lengths(n, std::vector(n, infinity));
    for (Index i = 0; i < 2 * n; ++i) lengths[random.below(n)][random.below(n)] = random.below(5);
    auto least = lengths;
    for (Index via = 0; via < n; ++via) {
      least[via][via] = 0;
      for (auto& row : least) {
        for (Index to = 0; to < n; ++to) row[to] = std::min(row[to], row[via] + least[via][to]);
      }
    }
    ShortestPaths paths(n);
    std::vector<Index> sources;
    for (int round = 0; round < 4; ++round) {
      if (round == 2) paths.clear(), sources.clear();
      paths.add_source(sources.emplace_back(random.below(n)));
      paths.spread([&](Index from) {
        for (Index to = 0; to < n; ++to) paths.step(from, to, lengths[from][to]);
      });
      for (Index node = 0; node < n; ++node) {
        double expected = infinity;
        for (const Index source : sources) expected = std::min(expected, least[source][node]);
        const std::vector<Index> path = paths.path(node);
        double along = path.empty() ? infinity : 0;
        for (std::size_t i = 1; i < path.size(); ++i) along += lengths[path[i]][path[i - 1]];
        RC_ASSERT(paths.distance(node) == expected && along == expected);
      }
    }
  });
}

TEST(ShortestPaths, FollowABoundaryEitherWay) {
  const shapes::Model strip = shapes::sheet(4, 1, [](double x, double y) { return Vec3{4 * x, 9 * y, 0}; });
  const ShortestPaths paths = paths_along_edges(strip.mesh(), std::array<Index, 1>{2});
  EXPECT_THAT(paths.path(0), testing::ElementsAre(0, 1, 2));
  EXPECT_THAT(paths.path(4), testing::ElementsAre(4, 3, 2));
  EXPECT_EQ(paths.distance(7), 9);
}

/// With exact line searches, BFGS ends on a quadratic after as many steps as there are unknowns.
TEST(Lbfgs, SolvesAQuadraticInAsManyStepsAsItHasUnknowns) {
  holds([](unsigned seed) {
    Random random(seed);
    const int n = pick(1, 7);
    std::vector<MatrixEntry> entries;
    std::vector<double> x;
    for (int i = 0; i < n; ++i) {
      entries.insert(entries.end(), {{i, i, 2 + 8 * random.share()}, {i, i / 2, random.share() / 2}});
      x.push_back(random.share());
    }
    const SymmetricMatrix matrix = symmetric_matrix(n, entries);
    const auto inner = [](const auto& a, const auto& b) {
      return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    };
    Lbfgs lbfgs(n, seed % 2 == 0 ? Lbfgs::Scale::given : Lbfgs::Scale::fitted);
    for (int round = 0; round < n; ++round) {
      std::vector<double> step = matrix.times(x);
      lbfgs.make_step(step, [](std::span<double> own) { own[0] /= 3; });
      const double stride = -inner(step, matrix.times(x)) / inner(step, matrix.times(step));
      RC_ASSERT(stride > 0);
      std::vector<double> next = x;
      for (int i = 0; i < n; ++i) next[i] += stride * step[i];
      lbfgs.remember(x, next, matrix.times(x), matrix.times(next));
      x = next;
    }
    RC_ASSERT(inner(x, x) < 1e-16);
  });
}

TEST(SymmetricMatrix, AddsUpItsEntriesAndKeepsZerosAndTheDiagonal) {
  const SymmetricMatrix matrix =
      symmetric_matrix(3, std::vector<MatrixEntry>{{2, 0, 1}, {0, 2, 4}, {1, 2, 0}, {0, 0, 7}});
  EXPECT_THAT(matrix.start, testing::ElementsAre(0, 1, 2, 5));
  EXPECT_THAT(matrix.row, testing::ElementsAre(0, 1, 0, 1, 2));
  EXPECT_THAT(matrix.value, testing::ElementsAre(7, 0, 5, 0, 0));
  EXPECT_THROW(symmetric_matrix(3, std::vector<MatrixEntry>{{3, 0, 1}}), std::out_of_range);
}

TEST(Dense, TheSpectrumAndTheInverseGiveTheMatrixBack) {
  holds([](unsigned seed) {
    Random random(seed);
    Matrix3 matrix = identity3;
    for (int k = pick(0, 3); k > 0; --k) {
      const Vec3 a{random.share(), random.share(), -random.share()};
      add_outer(matrix, 1, a, a);
    }
    const auto [values, vectors] = spectrum_of(matrix);
    RC_ASSERT(values[0] >= values[1] && values[1] >= values[2]);
    for (int i = 0; i < 3; ++i) {
      RC_ASSERT(norm(times(matrix, vectors[i]) - values[i] * vectors[i]) < 1e-12);
      RC_ASSERT(std::ranges::max(vectors[i]) >= -std::ranges::min(vectors[i]));
      RC_ASSERT(norm(times(inverse(matrix), matrix)[i] - identity3[i]) < 1e-12);
    }
  });
}

}  // namespace
}  // namespace seamline
