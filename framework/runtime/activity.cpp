#include "runtime/activity.h"

#include <dlfcn.h>

#include <array>
#include <atomic>
#include <csignal>
#include <memory>
#include <utility>

namespace seamline::runtime {
namespace {

thread_local const Suspect* current = nullptr;

/// All that are at work, but for any that find no room.
std::array<std::atomic<const Suspect*>, 256> at_work;

/// A stack on which a handler can run when its thread's own has overflowed.
class SignalStack {
 public:
  SignalStack() {
    stack_t stack{};
    if (sigaltstack(nullptr, &stack) != 0 || (stack.ss_flags & SS_DISABLE) == 0) return;  // It has one.
    constexpr std::size_t size = std::size_t{1} << 17;
    memory_ = std::make_unique_for_overwrite<char[]>(size);
    stack = {.ss_sp = memory_.get(), .ss_flags = 0, .ss_size = size};
    sigaltstack(&stack, nullptr);
  }

  ~SignalStack() {
    const stack_t off{.ss_sp = nullptr, .ss_flags = SS_DISABLE, .ss_size = 0};
    if (memory_) sigaltstack(&off, nullptr);
  }

 private:
  std::unique_ptr<char[]> memory_;
};

const void* library_at(const void* address) {
  Dl_info info{};
  return dladdr(address, &info) != 0 ? info.dli_fbase : nullptr;
}

/// Blames the suspect at work that passes `test`. If those of several nodes do, it names no culprit.
template <class Test>
Verdict only_one(const Test& test) {
  Verdict verdict;
  for (const auto& slot : at_work) {
    const Suspect* suspect = slot;
    if (suspect == nullptr || !test(*suspect)) continue;
    if (verdict.in_plugin && verdict.culprit.node != suspect->node) return {true, {}};
    verdict = {true, *suspect};
  }
  return verdict;
}

}  // namespace

Errand::Errand(const Suspect& suspect) : outer_(std::exchange(current, &suspect)) {
  thread_local const SignalStack stack;
}

Errand::~Errand() { current = outer_; }

Activity::Activity(const Suspect& suspect) : errand_(suspect) {
  for (const Suspect* vacant = nullptr; slot_ < at_work.size(); ++slot_, vacant = nullptr) {
    if (at_work[slot_] == nullptr && at_work[slot_].compare_exchange_strong(vacant, &suspect)) break;
  }
}

Activity::~Activity() {
  if (slot_ < at_work.size()) at_work[slot_] = nullptr;
}

Verdict find_culprit(std::span<void* const> frames) {
  if (current != nullptr) return {true, *current};
  for (const void* frame : frames) {
    const void* library = library_at(frame);
    const Verdict verdict = only_one([&](const Suspect& s) { return library_at(s.code) == library; });
    if (library != nullptr && verdict.in_plugin) return verdict;
  }
  return only_one([](const Suspect&) { return true; });
}

}  // namespace seamline::runtime
