#include <seamline/geometry/base/parallel.hpp>

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <exception>
#include <mutex>

namespace seamline {

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  if (count <= 1) {
    if (count == 1) body(0);
    return;
  }
  std::atomic<std::size_t> failed = count;
  std::exception_ptr error;
  std::mutex mutex;
  // Isolated, so that a caller who holds a lock is not handed other work that waits for that lock.
  tbb::this_task_arena::isolate([&] {
    tbb::task_group_context own(
        tbb::task_group_context::isolated);  // A caller's cancellation must not skip steps.
    const auto step = [&](std::size_t i) {
      try {
        if (i < failed) body(i);
      } catch (...) {
        const std::lock_guard lock(mutex);
        if (i < failed) {
          failed = i;
          error = std::current_exception();
        }
      }
    };
    tbb::parallel_for(std::size_t{0}, count, step, own);
  });
  if (error) std::rethrow_exception(error);
}

void parallel_invoke(const std::function<void()>& first, const std::function<void()>& second) {
  parallel_for(2, [&](std::size_t i) { i == 0 ? first() : second(); });
}

void parallel_blocks(std::size_t count, const std::function<void(std::size_t, std::size_t)>& body) {
  parallel_for((count + block_size - 1) / block_size, [&](std::size_t block) {
    body(block * block_size, std::min(count, (block + 1) * block_size));
  });
}

}  // namespace seamline
