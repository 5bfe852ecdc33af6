// The C functions that plugins call. Each only translates; no exception gets past them.
#include <tbb/task_arena.h>

#include <seamline/geometry/base/parallel.hpp>
#include "base/c_calls.h"
#include "runtime/node_run.h"
#include "runtime/solver.h"

namespace seamline::runtime {
namespace {

/// For calls whose failure the node must not get past.
template <class Body>
sl_error fatal(sl_run* run, const Body& body) noexcept {
  const sl_error error = caught(body);
  if (error != nullptr) run->fail(error);
  return error;
}

void retain(const sl_surface* surface) {
  if (surface != nullptr) ++surface->references;
}

const sl_surface* hand_out(const SurfacePtr& surface) {
  retain(surface.get());
  return surface.get();
}

void* memo_get(const sl_surface* surface, const char* key, void* (*make)(void*), void* user,
               void (*destroy)(void*)) {
  void* object = nullptr;
  caught([&] {
    if (surface == nullptr) return;
    std::unique_lock all(surface->memo_mutex);
    sl_surface::Memo& memo = surface->memos[{reinterpret_cast<std::uintptr_t>(destroy), c_text(key)}];
    all.unlock();
    const std::lock_guard one(memo.mutex);
    if (!memo.object) {
      // Isolated, or this thread might pick up a node that waits for the same memo.
      if (void* made = tbb::this_task_arena::isolate([&] { return make(user); }))
        memo.object.reset(made, destroy);
    }
    object = memo.object.get();
  });
  return object;
}

const void* extension(const char* name) {
  static constexpr sl_memo memo{memo_get};
  if (c_text(name) == SL_EXTENSION_CHOLESKY) return solver_table();
  return c_text(name) == SL_EXTENSION_MEMO ? &memo : nullptr;
}

void loop(sl_run* run, std::uint64_t count, void (*body)(void*, std::uint64_t), void* user) {
  const auto step = [&](std::size_t i) {
    const Errand errand(run->suspect());
    body(user, i);
  };
  fatal(run, [&] { parallel_for(count, step); });
}

sl_error write_output(sl_run* run, const char* name, const void* bytes, std::uint64_t size) {
  return fatal(run, [&] {
    if (bytes == nullptr && size > 0) throw Violation("it writes from NULL");
    run->write(c_text(name), {static_cast<const char*>(bytes), size});
  });
}

sl_status call(sl_run* run, const sl_call* request, const sl_surface** result) {
  sl_status status = SL_FAILED;
  SurfacePtr surface;
  fatal(run, [&] { status = run->call(*request, surface); });
  if (result != nullptr) *result = hand_out(surface);
  return status;
}

const sl_array* surface_find(const sl_surface* surface, const char* name) {
  // Only a lack of memory for the twins can throw. That ends the process: NULL would be a lie.
  const auto find = [&]() noexcept { return surface != nullptr ? surface->find(c_text(name)) : nullptr; };
  const Array* array = find();
  return array != nullptr ? &array->view() : nullptr;
}

const sl_array* surface_array(const sl_surface* surface, std::uint64_t index) {
  if (surface == nullptr || index >= surface->arrays.size()) return nullptr;
  return &std::next(surface->arrays.begin(), static_cast<std::ptrdiff_t>(index))->second->view();
}

sl_error surface_make(const sl_surface* base, const sl_array* arrays, std::uint64_t count,
                      const sl_surface** result) {
  *result = nullptr;
  return caught([&] { *result = hand_out(make_surface(base, {arrays, arrays != nullptr ? count : 0})); });
}

sl_error surface_remesh(const sl_surface* base, const sl_remesh* mesh, const sl_surface** result) {
  *result = nullptr;
  if (base == nullptr || mesh == nullptr) return "a remesh needs a surface and a mesh";
  return caught([&] { *result = hand_out(remesh_surface(*base, *mesh)); });
}

}  // namespace

const sl_host& host_table() {
  static constexpr sl_host table{
      .extension = extension,
      .input = [](sl_run* run, const char* port,
                  std::uint64_t index) { return run->input(c_text(port), index); },
      .parameter = [](sl_run* run, const char* name) { return run->parameter(c_text(name)); },
      .output = [](sl_run* run, const sl_surface* surface) { fatal(run, [&] { run->output(surface); }); },
      .emit = [](sl_run* run, const sl_event* event) { fatal(run, [&] { run->emit(*event); }); },
      .poll = [](sl_run* run) { return run->poll(); },
      .seed = [](sl_run* run) { return run->shared().seed; },
      .threads = [](sl_run* run) -> std::uint32_t { return run->shared().threads; },
      .parallel_for = loop,
      .write = write_output,
      .call = call,
      .surface_find = surface_find,
      .surface_array = surface_array,
      .surface_make = surface_make,
      .surface_remesh = surface_remesh,
      .surface_retain = retain,
      .surface_release = release,
  };
  return table;
}

}  // namespace seamline::runtime
