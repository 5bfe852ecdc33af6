#include "geometry/solve/factor.h"

#include <cholmod.h>
#include <dlfcn.h>

#include <algorithm>
#include <memory>
#include <string>

#include <seamline/geometry/base/parallel.hpp>
#include "base/memory.h"
#include "geometry/solve/packed.h"

namespace seamline {
namespace {

constexpr std::size_t large_system = 100'000;

/// While it lives, CHOLMOD and OpenBLAS use no threads of their own, even where someone else's plugin has
/// loaded CHOLMOD without kernels.cpp. They would exceed the run's budget and fight each other.
class OneThread {
 public:
  OneThread() {
    [[maybe_unused]] static const bool blas_is_set = [] {
      if (const auto set = find<void(int)>("openblas_set_num_threads")) set(1);
      return true;
    }();
    // CHOLMOD asks for four OpenMP threads by number, so only forbidding parallel regions helps.
    if (get_levels != nullptr && set_levels != nullptr) {
      levels_ = get_levels();
      set_levels(0);
    }
  }
  ~OneThread() {
    if (levels_ >= 0) set_levels(levels_);
  }
  OneThread(const OneThread&) = delete;
  OneThread& operator=(const OneThread&) = delete;

 private:
  /// Which BLAS and OpenMP there are is known only at run time.
  template <class Function>
  static Function* find(const char* name) noexcept {
    return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
  }

  static inline const auto get_levels = find<int()>("omp_get_max_active_levels");
  static inline const auto set_levels = find<void(int)>("omp_set_max_active_levels");
  int levels_ = -1;
};

struct Common : cholmod_common {
  Common() : cholmod_common() {
    [[maybe_unused]] static const auto allocator = SuiteSparse_config.malloc_func = allocate;
    cholmod_start(this);
    print = 0;
  }
  ~Common() { cholmod_finish(this); }
  Common(const Common&) = delete;
  Common& operator=(const Common&) = delete;

  void check() const {
    if (status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
    if (status == CHOLMOD_TOO_LARGE) throw std::runtime_error("the linear system is too large to factorize");
    if (status == CHOLMOD_NOT_POSDEF) throw NotDefinite();
    if (status < CHOLMOD_OK) throw std::runtime_error("CHOLMOD failed with status " + std::to_string(status));
  }
};

cholmod_sparse view_of(const SymmetricMatrix& matrix) {
  cholmod_sparse view{};
  view.nrow = view.ncol = matrix.size();
  view.nzmax = matrix.row.size();
  view.p = const_cast<int*>(matrix.start.data());
  view.i = const_cast<int*>(matrix.row.data());
  view.x = const_cast<double*>(matrix.value.data());
  view.stype = 1;
  view.itype = CHOLMOD_INT;
  view.xtype = CHOLMOD_REAL;
  view.dtype = CHOLMOD_DOUBLE;
  view.sorted = view.packed = 1;
  return view;
}

class CholmodFactor final : public Factor {
 public:
  CholmodFactor() = default;
  CholmodFactor(const CholmodFactor&) = delete;
  CholmodFactor& operator=(const CholmodFactor&) = delete;
  ~CholmodFactor() override { cholmod_free_factor(&factor_, &common_); }

  void factorize(const SymmetricMatrix& matrix, std::span<const Index> last);
  void refactorize(const SymmetricMatrix& matrix) override;
  void solve(System system, std::span<double> columns) const override;
  std::span<const int> order() const override { return {static_cast<const int*>(factor_->Perm), factor_->n}; }
  std::vector<double> last_block(std::size_t size) const override;

 private:
  Common common_;
  cholmod_factor* factor_ = nullptr;
};

void CholmodFactor::factorize(const SymmetricMatrix& matrix, std::span<const Index> last) {
  Common& common = common_;
  cholmod_sparse view = view_of(matrix);
  common.final_ll = 1;
  if (matrix.size() > large_system) {  // Pad supernodes with fewer zeros, to save memory.
    std::ranges::copy(std::array<std::size_t, 3>{4, 12, 48}, common.nrelax);
    std::ranges::copy(std::array{0.4, 0.1, 0.02}, common.zrelax);
  }
  common.nmethods = 1;  // Never METIS: it shares the C library's random state between threads.
  common.method[0].ordering = last.empty() ? CHOLMOD_AMD : CHOLMOD_GIVEN;
  std::vector<int> order;
  if (!last.empty()) {
    std::vector<int> group(matrix.size());
    if (last.size() < matrix.size()) {
      for (const Index i : last) group[i] = 1;
    }
    order.resize(matrix.size());
    cholmod_camd(&view, nullptr, 0, group.data(), order.data(), &common);
    common.check();
    common.postorder = 0;  // It could mix the two groups.
  }
  factor_ = cholmod_analyze_p(&view, order.empty() ? nullptr : order.data(), nullptr, 0, &common);
  common.check();
  const auto compute = [&] {
    const OneThread one_thread;
    cholmod_factorize(&view, factor_, &common);
  };
  if (factor_->is_super != 0 && matrix.size() > large_system) {
    // A spare thread has the system clear the factor's pages ahead of the one that fills them.
    cholmod_change_factor(CHOLMOD_REAL, 1, 1, 1, 1, factor_, &common);
    common.check();
    void* values = factor_->x;
    const std::size_t bytes = factor_->xsize * sizeof(double);
    parallel_invoke(compute, [&] { populate(values, bytes); });
  } else {
    compute();
  }
  common.check();
  cholmod_free_work(&common);
}

void CholmodFactor::refactorize(const SymmetricMatrix& matrix) {
  const OneThread one_thread;
  cholmod_sparse view = view_of(matrix);
  cholmod_factorize(&view, factor_, &common_);
  common_.check();
}

void CholmodFactor::solve(System system, std::span<double> columns) const {
  const OneThread one_thread;
  Common common;
  cholmod_dense right{};
  right.nrow = right.d = factor_->n;
  right.ncol = columns.size() / right.nrow;
  right.nzmax = columns.size();
  right.x = columns.data();
  right.xtype = CHOLMOD_REAL;
  right.dtype = CHOLMOD_DOUBLE;
  const int code = system == System::whole ? CHOLMOD_A : system == System::forward ? CHOLMOD_L : CHOLMOD_Lt;
  cholmod_dense* solution = cholmod_solve(code, factor_, &right, &common);
  if (solution != nullptr)
    std::copy_n(static_cast<const double*>(solution->x), columns.size(), columns.begin());
  common.check();
  cholmod_free_dense(&solution, &common);
}

std::vector<double> CholmodFactor::last_block(std::size_t size) const {
  const cholmod_factor& factor = *factor_;
  const auto ints = [](const void* data) { return static_cast<const int*>(data); };
  const auto* values = static_cast<const double*>(factor.x);
  const auto first = static_cast<int>(factor.n - size);
  std::vector<double> block(packed_column(size, size));
  const auto take = [&](int column, const int* rows, const double* entries, int count) {
    const std::size_t j = column - first;
    double* top = &block[packed_column(j, size)];
    for (int k = 0; k < count; ++k) top[rows[k] - column] = entries[k];
  };
  if (factor.is_super == 0) {
    for (int j = first; j < static_cast<int>(factor.n); ++j) {
      take(j, ints(factor.i) + ints(factor.p)[j], values + ints(factor.p)[j], ints(factor.nz)[j]);
    }
    return block;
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
  return block;
}

}  // namespace
}  // namespace seamline

seamline::Factor* seamline_factorize(const seamline::SymmetricMatrix& matrix,
                                     std::span<const seamline::Index> last) {
  auto factor = std::make_unique<seamline::CholmodFactor>();
  factor->factorize(matrix, last);
  return factor.release();
}
