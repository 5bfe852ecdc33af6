#include "crash.h"

#include <execinfo.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdlib>

#include "runtime/activity.h"

namespace seamline::host {
namespace {

constexpr unsigned seconds_to_report = 2;

struct Fault {
  int signal;
  const char* words;
};

constexpr std::array<Fault, 6> faults{{{SIGSEGV, "crashed with a segmentation fault"},
                                       {SIGBUS, "crashed with a bus error"},
                                       {SIGFPE, "crashed with an arithmetic fault"},
                                       {SIGILL, "crashed with an illegal instruction"},
                                       {SIGTRAP, "crashed at a trap"},
                                       {SIGABRT, "crashed: it aborted"}}};

/// The heap may be in ruins.
struct Line {
  std::array<char, 2048> text{};
  std::size_t size = 0;

  template <class... Values>
  void add(fmt::format_string<const Values&...> format, const Values&... values) {
    size = fmt::format_to_n(text.data() + size, text.size() - size, format, values...).out - text.data();
  }
  std::string_view view() const { return {text.data(), size}; }
};

std::atomic<pid_t> trapped_process = 0;  // A plugin's child processes end as they like.
std::atomic<void (*)()> alert_function = nullptr;
std::atomic_flag has_crashed;
const graph::Node* crashed_node = nullptr;
Line reason;

void explain(const runtime::Suspect& culprit, const char* deed) {
  crashed_node = culprit.node;
  if (culprit.library == nullptr) return reason.add("a plugin {}, in this node or one beside it", deed);
  if (culprit.type == nullptr)
    return reason.add("{}: while it was being loaded, the plugin {}", culprit.library, deed);
  if (culprit.node == nullptr) reason.add("{}: while checking its parameters, ", culprit.type);
  if (culprit.node != nullptr && culprit.node->schema->name != culprit.type) reason.add("{}: ", culprit.type);
  reason.add("the plugin {} {}", culprit.library, deed);
}

/// Returns only if no plugin is at work.
void blame(const char* deed) {
  if (trapped_process != getpid()) return;
  std::array<void*, 64> frames{};
  const auto depth = static_cast<std::size_t>(backtrace(frames.data(), frames.size()));
  const runtime::Verdict verdict = runtime::find_culprit({frames.data(), depth});
  if (!verdict.in_plugin) return;
  const bool first = !has_crashed.test_and_set();
  if (first) explain(verdict.culprit, deed);
  const auto alert = alert_function.load();
  if (first && alert != nullptr) alert();
  for (unsigned left = alert != nullptr || !first ? seconds_to_report : 0; left > 0;) left = sleep(left);

  Line line;
  if (const graph::Node* node = crashed_node) {
    line.add("{}:{}: node '{}' ({}) failed: ", node->place.file, node->place.line, node->id,
             node->schema->name);
  }
  line.add("{}\n", reason.view());
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, line.text.data(), line.size);
  _exit(EXIT_FAILURE);
}

void handle(int signal) {
  for (const Fault& fault : faults) {
    if (fault.signal == signal) blame(fault.words);
  }
  std::signal(signal, SIG_DFL);
  raise(signal);
}

}  // namespace

CrashTrap::CrashTrap() {
  void* frame = nullptr;
  backtrace(&frame, 1);  // Its first call loads a library, which a handler must not do.
  trapped_process = getpid();
  struct sigaction action {};
  action.sa_handler = handle;
  action.sa_flags = SA_ONSTACK;
  for (const Fault& fault : faults) sigaction(fault.signal, &action, nullptr);
  std::atexit([] { blame("called exit()"); });
}

CrashTrap::~CrashTrap() { trapped_process = 0; }

void on_crash(void (*alert)()) { alert_function = alert; }

Crash the_crash() { return {crashed_node, std::string(reason.view())}; }

}  // namespace seamline::host
