// The sparse solver behind "seamline.cholesky/1". It changes no setting of the process.
#include <cholmod.h>

#include <algorithm>
#include <array>
#include <memory>

#include <seamline/geometry/base/parallel.hpp>
#include "base/c_calls.h"
#include "base/cholesky_table.h"
#include "base/memory.h"
#include "geometry/solve/cholmod/one_thread.h"
#include "geometry/solve/packed.h"

using namespace seamline;

namespace {

/// Unknowns beyond which the factor's memory matters.
constexpr std::size_t large_system = 100'000;

struct Common : cholmod_common {
  Common() : cholmod_common() {
    cholmod_start(this);
    print = 0;
  }
  ~Common() { cholmod_finish(this); }
  Common(const Common&) = delete;
  Common& operator=(const Common&) = delete;

  void check() const {
    if (status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
    if (status == CHOLMOD_TOO_LARGE) throw std::runtime_error("the linear system is too large to factorize");
    if (status == CHOLMOD_NOT_POSDEF) throw std::runtime_error(SL_CHOLESKY_NOT_DEFINITE);
    if (status < CHOLMOD_OK) throw std::runtime_error("CHOLMOD failed with status " + std::to_string(status));
  }
};

cholmod_sparse view_of(const sl_symmetric& matrix) {
  cholmod_sparse view{};
  view.nrow = view.ncol = matrix.size;
  view.nzmax = matrix.start[matrix.size];
  view.p = const_cast<int*>(matrix.start);
  view.i = const_cast<int*>(matrix.row);
  view.x = const_cast<double*>(matrix.value);
  view.stype = 1;
  view.itype = CHOLMOD_INT;
  view.xtype = CHOLMOD_REAL;
  view.dtype = CHOLMOD_DOUBLE;
  view.sorted = view.packed = 1;
  return view;
}

}  // namespace

struct sl_factor {  // NOLINT(readability-identifier-naming): named by the C table.
 public:
  sl_factor(const sl_symmetric& matrix, std::span<const std::uint32_t> last);

  void refactorize(const sl_symmetric& matrix);
  void solve(std::uint32_t system, double* columns, std::size_t count) const;
  const int* order() const { return static_cast<const int*>(factor_->Perm); }
  void last_block(std::size_t size, double* block) const;

 private:
  struct Free {
    Common* common;
    void operator()(cholmod_factor* factor) const { cholmod_free_factor(&factor, common); }
  };

  Common common_;
  std::unique_ptr<cholmod_factor, Free> factor_{nullptr, Free{&common_}};
};

sl_factor::sl_factor(const sl_symmetric& matrix, std::span<const std::uint32_t> last) {
  Common& common = common_;
  cholmod_sparse view = view_of(matrix);
  common.final_ll = 1;
  if (matrix.size > large_system) {  // Pad supernodes with fewer zeros, to save memory.
    std::ranges::copy(std::array<std::size_t, 3>{4, 12, 48}, common.nrelax);
    std::ranges::copy(std::array{0.4, 0.1, 0.02}, common.zrelax);
  }
  common.nmethods = 1;  // Never METIS: it shares the C library's random state between threads.
  common.method[0].ordering = last.empty() ? CHOLMOD_AMD : CHOLMOD_GIVEN;
  std::vector<int> order;
  if (!last.empty()) {
    std::vector<int> group(matrix.size);
    if (last.size() < matrix.size) {
      for (const std::uint32_t i : last) group[i] = 1;
    }
    order.resize(matrix.size);
    cholmod_camd(&view, nullptr, 0, group.data(), order.data(), &common);
    common.check();
    common.postorder = 0;  // It could mix the two groups.
  }
  factor_.reset(cholmod_analyze_p(&view, order.empty() ? nullptr : order.data(), nullptr, 0, &common));
  common.check();
  if (factor_->is_super != 0 && matrix.size > large_system) {
    // A spare thread has the system clear the factor's pages ahead of the one that fills them.
    cholmod_change_factor(CHOLMOD_REAL, 1, 1, 1, 1, factor_.get(), &common);
    common.check();
    void* values = factor_->x;
    const std::size_t bytes = factor_->xsize * sizeof(double);
    parallel_invoke([&] { refactorize(matrix); }, [&] { populate(values, bytes); });
  } else {
    refactorize(matrix);
  }
  cholmod_free_work(&common);
}

void sl_factor::refactorize(const sl_symmetric& matrix) {
  const OneThread one_thread;
  cholmod_sparse view = view_of(matrix);
  cholmod_factorize(&view, factor_.get(), &common_);
  common_.check();
}

void sl_factor::solve(std::uint32_t system, double* columns, std::size_t count) const {
  const OneThread one_thread;
  Common common;
  cholmod_dense right{};
  right.nrow = right.d = factor_->n;
  right.ncol = count;
  right.nzmax = count * factor_->n;
  right.x = columns;
  right.xtype = CHOLMOD_REAL;
  right.dtype = CHOLMOD_DOUBLE;
  const int code = std::array{CHOLMOD_A, CHOLMOD_L, CHOLMOD_Lt}.at(system);
  cholmod_dense* solution = cholmod_solve(code, factor_.get(), &right, &common);
  if (solution != nullptr) std::copy_n(static_cast<const double*>(solution->x), right.nzmax, columns);
  common.check();
  cholmod_free_dense(&solution, &common);
}

void sl_factor::last_block(std::size_t size, double* block) const {
  const cholmod_factor& factor = *factor_;
  const auto ints = [](const void* data) { return static_cast<const int*>(data); };
  const auto* values = static_cast<const double*>(factor.x);
  const auto first = static_cast<int>(factor.n - size);
  const auto take = [&](int column, const int* rows, const double* entries, int count) {
    const std::size_t j = column - first;
    double* top = &block[packed_column(j, size)];
    for (int k = 0; k < count; ++k) top[rows[k] - column] = entries[k];
  };
  if (factor.is_super == 0) {
    for (int j = first; j < static_cast<int>(factor.n); ++j) {
      take(j, ints(factor.i) + ints(factor.p)[j], values + ints(factor.p)[j], ints(factor.nz)[j]);
    }
    return;
  }
  for (std::size_t s = 0; s < factor.nsuper; ++s) {
    const int left = ints(factor.super)[s];
    const int height = ints(factor.pi)[s + 1] - ints(factor.pi)[s];
    for (int j = std::max(left, first); j < ints(factor.super)[s + 1]; ++j) {
      const std::ptrdiff_t k = j - left;
      take(j, ints(factor.s) + ints(factor.pi)[s] + k, values + ints(factor.px)[s] + k * height + k,
           height - (j - left));
    }
  }
}

extern "C" SL_EXPORT const sl_cholesky seamline_cholesky_1{
    .factorize =
        [](const sl_symmetric* matrix, const std::uint32_t* last, std::uint64_t count, sl_factor** result) {
          return caught([&] { *result = new sl_factor(*matrix, {last, count}); });
        },
    .refactorize = [](sl_factor* factor,
                      const sl_symmetric* matrix) { return caught([&] { factor->refactorize(*matrix); }); },
    .solve = [](const sl_factor* factor, std::uint32_t system, double* columns,
                std::uint64_t count) { return caught([&] { factor->solve(system, columns, count); }); },
    .order = [](const sl_factor* factor) { return factor->order(); },
    .last_block = [](const sl_factor* factor, std::uint64_t size,
                     double* block) { factor->last_block(size, block); },
    .release = [](sl_factor* factor) { delete factor; },
};
