#pragma once

#include <dlfcn.h>

namespace seamline {

/// While it lives, OpenMP gives the calling thread no helpers, which would exceed the run's budget and change
/// how OpenBLAS rounds. The settings of other threads stay as they are.
class OneThread {
 public:
  OneThread() {
    if (!has_openmp) return;
    threads_ = get_threads();
    levels_ = get_levels();
    set_threads(1);  // OpenBLAS makes this many jobs, which wait for each other.
    set_levels(0);   // CHOLMOD asks for four threads by number, so only forbidding parallel regions helps.
  }
  ~OneThread() {
    if (!has_openmp) return;
    set_threads(threads_);
    set_levels(levels_);
  }
  OneThread(const OneThread&) = delete;
  OneThread& operator=(const OneThread&) = delete;

 private:
  /// Which OpenMP there is, if any, is known only at run time.
  template <class Function>
  static Function* find(const char* name) noexcept {
    return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
  }

  static inline const auto get_threads = find<int()>("omp_get_max_threads");
  static inline const auto set_threads = find<void(int)>("omp_set_num_threads");
  static inline const auto get_levels = find<int()>("omp_get_max_active_levels");
  static inline const auto set_levels = find<void(int)>("omp_set_max_active_levels");
  static inline const bool has_openmp = set_levels != nullptr;
  int threads_ = 0;
  int levels_ = 0;
};

}  // namespace seamline
