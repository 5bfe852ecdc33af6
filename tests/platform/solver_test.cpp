// The sparse solver that the host lends to plugins, with each OpenBLAS, and in someone else's process.
#include <dlfcn.h>
#include <tbb/global_control.h>

#include <cmath>

#include <seamline/geometry/solve/cholesky.hpp>
#include "platform.h"
#include "runtime/runner.h"
#include "runtime/solver.h"

namespace seamline {
namespace {

// Released plugins have all this compiled in.
// NOLINTBEGIN(bugprone-macro-parentheses): it takes names and types.
#define FROZEN(Struct, member, offset, ...) \
  static_assert(offsetof(Struct, member) == (offset) && std::is_same_v<decltype(Struct::member), __VA_ARGS__>)
// NOLINTEND(bugprone-macro-parentheses)
constexpr std::size_t slot = sizeof(void*);
FROZEN(sl_symmetric, size, 0, uint64_t);
FROZEN(sl_symmetric, start, 8, const int32_t*);
FROZEN(sl_symmetric, row, 8 + slot, const int32_t*);
FROZEN(sl_symmetric, value, 8 + 2 * slot, const double*);
FROZEN(sl_cholesky, factorize, 0,
       const char* (*)(const sl_symmetric*, const uint32_t*, uint64_t, sl_factor**));
FROZEN(sl_cholesky, refactorize, slot, const char* (*)(sl_factor*, const sl_symmetric*));
FROZEN(sl_cholesky, solve, 2 * slot, const char* (*)(const sl_factor*, uint32_t, double*, uint64_t));
FROZEN(sl_cholesky, order, 3 * slot, const int32_t* (*)(const sl_factor*));
FROZEN(sl_cholesky, last_block, 4 * slot, void (*)(const sl_factor*, uint64_t, double*));
FROZEN(sl_cholesky, release, 5 * slot, void (*)(sl_factor*));
#undef FROZEN
static_assert(sizeof(sl_cholesky) == 6 * slot && sizeof(sl_symmetric) == 8 + 3 * slot);
static_assert(std::string_view(SL_CHOLESKY_NO_MEMORY) == "out of memory");

class Solver : public Platform {
 protected:
  Solver() {
    write("large.obj", shapes::hills(160).obj());
  }  // OpenBLAS would share out its largest products.

  /// Copies the program to the folder `own`, with the flattener apart, as an outsider's would be.
  void install() const {
    ASSERT_THAT(
        shell(R"(mkdir own outside && cp -r "$BUILD"/bin "$BUILD"/lib own && ln -s "$BUILD"/share own &&
mv own/lib/seamline/flatten-bff.* outside)"),
        ends_with_status(0));
  }

  Outcome flatten(const std::string& flags, const std::string& environment = "") const {
    return shell(environment + " timeout -s KILL " + (sanitized ? "600" : "60") +
                 " own/bin/seamline run flatten large.obj --only layout.obj --plugin-path outside -q " +
                 flags);
  }

  /// With the command line's kernels, and then without.
  void expect_the_same_bytes_on_any_threads(const std::string& environment) const {
    for (const bool has_kernels : {true, false}) {
      ASSERT_THAT(flatten("--threads 1 -o one", environment + " OMP_NUM_THREADS=1"), ends_with_status(0));
      const Outcome four = flatten("--threads 4 -o four", environment + " OMP_NUM_THREADS=4 LD_DEBUG=files");
      ASSERT_EQ(four.status, 0);
      EXPECT_EQ(four.err.find("calling init: " + path(kernels_).string()) != std::string::npos, has_kernels);
      EXPECT_TRUE(read("one/layout.obj") == read("four/layout.obj"));
      std::filesystem::remove(path(kernels_));
    }
  }

  const std::string kernels_ = "own/lib/seamline/support/libseamline_kernels.so";
};

TEST(SolverTable, KeepsItsNameConstantsAndMeaning) {
  using testing::ElementsAre;
  const auto& table =
      *static_cast<const sl_cholesky*>(runtime::host_table().extension("seamline.cholesky/1"));
  // With the unknown 0 last, L is (2 0; 1 4).
  const std::array start{0, 1, 3};
  const std::array row{0, 0, 1};
  std::array<double, 3> value{17, 2, 4};
  const sl_symmetric matrix{2, start.data(), row.data(), value.data()};
  const uint32_t last = 0;
  sl_factor* factor = nullptr;
  ASSERT_STREQ(table.factorize(&matrix, &last, 1, &factor), nullptr);
  EXPECT_THAT(std::vector(table.order(factor), table.order(factor) + 2), ElementsAre(1, 0));
  std::array<double, 3> block{};
  table.last_block(factor, 2, block.data());
  EXPECT_THAT(block, ElementsAre(2, 1, 4));
  const auto solved = [&](uint32_t system, std::vector<double> columns) {
    EXPECT_STREQ(table.solve(factor, system, columns.data(), columns.size() / 2), nullptr);
    return columns;
  };
  EXPECT_THAT(solved(0, {21, 10, 17, 2}), ElementsAre(1, 2, 1, 0));
  EXPECT_THAT(solved(1, {2, 9}), ElementsAre(1, 2));
  EXPECT_THAT(solved(2, {4, 8}), ElementsAre(1, 2));

  value = {5, 2, 4};
  ASSERT_STREQ(table.refactorize(factor, &matrix), nullptr);
  EXPECT_THAT(solved(0, {9, 10}), ElementsAre(1, 2));
  value[0] = -1;
  EXPECT_STREQ(table.refactorize(factor, &matrix), "not positive definite");
  table.release(std::exchange(factor, nullptr));
  EXPECT_STREQ(table.factorize(&matrix, nullptr, 0, &factor), "not positive definite");
  EXPECT_EQ(factor, nullptr);
}

TEST(SolverSizes, AreCheckedAndDenseAndSparseFactorsAgree) {
  for (const int n : {3, 40, 60}) {
    // L has 1 on its diagonal and -1 below it.
    std::vector<MatrixEntry> entries{{0, 0, 1}};
    for (int i = 1; i < n; ++i) entries.insert(entries.end(), {{i, i, 2}, {i - 1, i, -1}});
    SymmetricMatrix matrix = symmetric_matrix(n, entries);
    const Index end = n - 1;
    Cholesky factor(matrix, {&end, 1});
    EXPECT_EQ(factor.order().back(), n - 1);
    EXPECT_THAT(factor.last_block(1), testing::ElementsAre(testing::DoubleNear(1, 1e-12)));
    std::vector<double> x = matrix.times(std::vector<double>(n, 1));
    std::vector<double> in_steps;
    for (const int unknown : factor.order()) in_steps.push_back(x[unknown]);
    factor.solve(x);
    factor.forward(in_steps);
    factor.backward(in_steps);
    for (const auto& ones : {x, in_steps}) EXPECT_THAT(ones, testing::Each(testing::DoubleNear(1, 1e-10)));

    x.pop_back();
    EXPECT_THROW(factor.solve(x), std::invalid_argument);
    EXPECT_THROW(factor.last_block(n + 1), std::invalid_argument);
    EXPECT_THROW(factor.refactorize(symmetric_matrix(n + 1, entries)), std::invalid_argument);
    EXPECT_THROW(Cholesky(matrix, std::array{end + 1}), std::invalid_argument);
    matrix.diagonal(1) = n == 3 ? std::nan("") : -1;
    EXPECT_THROW(factor.refactorize(matrix), NotDefinite);
  }
}

TEST_F(Solver, ServesAPluginInAnyFolderAndCountsAsPartOfItsBuild) {
  install();
  ASSERT_THAT(flatten("--cache cache"), ends_with_status(0));
  ASSERT_THAT(flatten("--cache cache"), ends_with_status(0));
  EXPECT_TRUE(node("flat").contains("cached"));
  std::filesystem::remove(path("own/lib/seamline/support/libseamline_cholmod.so"));
  EXPECT_THAT(flatten("--cache cache"),
              ends_with_status(1, {"cannot load CHOLMOD", "libseamline_cholmod.so"}));
}

TEST_F(Solver, GivesTheSameBytesOnAnyThreads) {
  install();
  expect_the_same_bytes_on_any_threads("");
}

TEST_F(Solver, GivesTheSameBytesOnAnyThreadsWithTheOpenBlasOfOpenMp) {
  if (!std::filesystem::exists(OPENMP_BLAS_DIR "/libopenblas.so.0"))
    GTEST_SKIP() << "it needs libopenblas0-openmp";
  install();
  expect_the_same_bytes_on_any_threads("LD_LIBRARY_PATH='" OPENMP_BLAS_DIR "'");
}

TEST_F(Solver, ARunInAnotherProgramLeavesItsSettingsAlone) {
  struct Witness : runtime::Observer {
    static std::size_t limit() {
      return tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
    }
    void started(const graph::Node& /*node*/) override { limits.insert(limit()); }
    std::set<std::size_t> limits;
  } witness;
  const tbb::global_control own(tbb::global_control::max_allowed_parallelism, 3);
  void* blas = dlopen("libopenblas.so.0", RTLD_NOW);
  ASSERT_NE(blas, nullptr);
  const auto blas_threads = reinterpret_cast<int (*)()>(dlsym(blas, "openblas_get_num_threads"));
  const int before = blas_threads();

  write("m.obj", shapes::hills(60).obj());
  write_graph(R"(<read.mesh id="m" path="m.obj"/><cut.topology id="s" in="m"/><flatten.bff in="s"/>)");
  runtime::Registry registry;
  registry.add_path(SEAMLINE_BUILD "/lib/seamline");
  graph::Problems problems;
  const graph::Graph graph = graph::load({.file = path("graph.xml")}, registry, problems);
  ASSERT_THAT(problems.lines(), testing::IsEmpty());
  runtime::Runner runner(graph, registry, {.threads = 1}, witness);
  runner.run();
  EXPECT_EQ(runner.finish().status, runtime::Status::done);

  EXPECT_THAT(witness.limits, testing::ElementsAre(3));
  EXPECT_EQ(blas_threads(), before);
  EXPECT_NE(dlopen("libseamline_cholmod.so", RTLD_NOW | RTLD_NOLOAD), nullptr);
  EXPECT_EQ(dlopen("libseamline_kernels.so", RTLD_NOW | RTLD_NOLOAD), nullptr);  // It sets the allocator.
}

}  // namespace
}  // namespace seamline
