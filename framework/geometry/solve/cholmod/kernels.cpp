// Stands between CHOLMOD and what it calls: this library loads CHOLMOD, so its symbols are found first.
// That lasts for the whole process, so only the command line loads it, before the solver. It loads OpenBLAS
// earlier still: one that is built with OpenMP must not find these symbols, or its jobs wait for ever.
//
// CHOLMOD 5.12 opens several OpenMP regions for each supernode. Even on one thread each costs a system
// call, which together take as long as the arithmetic; here they run in place. And its large dense
// products go to OpenBLAS in fixed panels on the run's own threads, so that they use the thread budget
// and yet give the same bits on any number of threads.
#include <SuiteSparse_config.h>
#include <dlfcn.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include <seamline/geometry/base/parallel.hpp>
#include "base/memory.h"
#include "geometry/solve/cholmod/one_thread.h"

#pragma GCC visibility push(default)
// NOLINTBEGIN(readability-identifier-naming): CHOLMOD knows these names.
using Flag = const char*;  // Fortran passes everything by address.
using Size = const int*;
using In = const double*;
using Out = double*;

extern "C" {
void dgemm_(Flag trans_a, Flag trans_b, Size m, Size n, Size k, In alpha, In a, Size lda, In b, Size ldb,
            In beta, Out c, Size ldc);
void dsyrk_(Flag half, Flag trans, Size n, Size k, In alpha, In a, Size lda, In beta, Out c, Size ldc);
void dtrsm_(Flag side, Flag half, Flag trans, Flag unit, Size m, Size n, In alpha, In a, Size lda, Out b,
            Size ldb);
void dpotrf_(Flag half, Size n, Out a, Size lda, int* info);

void GOMP_parallel(void (*region)(void*), void* data, unsigned /*threads*/, unsigned /*flags*/) {
  region(data);
}
int omp_get_num_threads() { return 1; }
int omp_get_thread_num() { return 0; }
}
#pragma GCC visibility pop

namespace {

template <class Function>
Function* from_openblas(const char* name) noexcept {
  void* library = dlopen("libopenblas.so.0", RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
  void* symbol = library != nullptr ? dlsym(library, name) : nullptr;
  if (symbol == nullptr) {  // It is linked, so the loader would have refused first.
    std::fprintf(stderr, "seamline: %s\n", dlerror());
    std::abort();
  }
  return reinterpret_cast<Function*>(symbol);
}

const auto gemm = from_openblas<decltype(dgemm_)>("dgemm_");
const auto syrk = from_openblas<decltype(dsyrk_)>("dsyrk_");
const auto trsm = from_openblas<decltype(dtrsm_)>("dtrsm_");
const auto potrf = from_openblas<decltype(dpotrf_)>("dpotrf_");

[[maybe_unused]] const bool is_set_up = []() noexcept {
  const seamline::OneThread restores_openmp;  // OpenBLAS would pass its setting on.
  from_openblas<void(int)>("openblas_set_num_threads")(1);
#if SUITESPARSE_MAIN_VERSION >= 7
  SuiteSparse_config_malloc_func_set(seamline::allocate);
#else
  SuiteSparse_config.malloc_func = seamline::allocate;
#endif
  return true;
}();

/// Calls body(first, count) on panels that cover `size` rows or columns, each of `work` multiplications.
/// Forms that CHOLMOD does not use come with a `work` of 0, and so go through whole.
template <class Body>
void in_panels(int size, double work, const Body& body) {
  constexpr double least_work = 2e5;  // Some ten microseconds: worth handing to another thread.
  constexpr double least_size = 32;
  const int panels = static_cast<int>(std::min({size * work / least_work, size / least_size, 8.0})) / 2 * 2;
  if (panels < 2) return body(0, size);
  seamline::parallel_for(panels, [&](std::size_t i) {
    const seamline::OneThread one_thread;
    const auto edge = [&](std::size_t k) { return static_cast<int>(k * size / panels); };
    body(edge(i), edge(i + 1) - edge(i));
  });
}

std::ptrdiff_t at(int row, int column, Size stride) { return row + std::ptrdiff_t{column} * *stride; }

}  // namespace

void dgemm_(Flag trans_a, Flag trans_b, Size m, Size n, Size k, In alpha, In a, Size lda, In b, Size ldb,
            In beta, Out c, Size ldc) {
  in_panels(*m, *trans_a == 'N' ? 1.0 * *n * *k : 0, [&](int first, int rows) {
    gemm(trans_a, trans_b, &rows, n, k, alpha, a + first, lda, b, ldb, beta, c + first, ldc);
  });
}

void dsyrk_(Flag half, Flag trans, Size n, Size k, In alpha, In a, Size lda, In beta, Out c, Size ldc) {
  in_panels(*n, *half == 'L' && *trans == 'N' ? 0.5 * *n * *k : 0, [&](int first, int columns) {
    const int next = first + columns;
    const int below = *n - next;
    syrk(half, trans, &columns, k, alpha, a + first, lda, beta, c + at(first, first, ldc), ldc);
    if (below > 0)
      gemm("N", "T", &below, &columns, k, alpha, a + next, lda, a + first, lda, beta,
           c + at(next, first, ldc), ldc);
  });
}

void dtrsm_(Flag side, Flag half, Flag trans, Flag unit, Size m, Size n, In alpha, In a, Size lda, Out b,
            Size ldb) {
  in_panels(*m, *side == 'R' ? 0.5 * *n * *n : 0, [&](int first, int rows) {
    trsm(side, half, trans, unit, &rows, n, alpha, a, lda, b + first, ldb);
  });
}

/// By blocks of columns, so that its large updates are split too.
void dpotrf_(Flag half, Size n, Out a, Size lda, int* info) {
  constexpr int block = 128;
  constexpr double one = 1;
  constexpr double minus_one = -1;
  if (*half != 'L' || *n <= block) return potrf(half, n, a, lda, info);
  for (int first = 0; first < *n; first += block) {
    const int columns = std::min(block, *n - first);
    const int next = first + columns;
    const int rest = *n - next;
    potrf(half, &columns, a + at(first, first, lda), lda, info);
    if (*info > 0) *info += first;
    if (*info != 0 || rest == 0) return;
    dtrsm_("R", "L", "T", "N", &rest, &columns, &one, a + at(first, first, lda), lda,
           a + at(next, first, lda), lda);
    dsyrk_("L", "N", &rest, &columns, &minus_one, a + at(next, first, lda), lda, &one,
           a + at(next, next, lda), lda);
  }
}
// NOLINTEND(readability-identifier-naming)
