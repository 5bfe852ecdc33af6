#include "watch.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <fstream>
#include <system_error>

#include "crash.h"

namespace seamline::host {
namespace {

constexpr int grace_ms = 500;
constexpr int limit_check_ms = 10;
constexpr char signalled = 's';
constexpr char crashed = 'c';
constexpr char ended = 'e';

/// A handler can do little more than write to a pipe.
std::array<int, 2> channel{-1, -1};

void send(char message) {
  const int saved = errno;
  [[maybe_unused]] const ssize_t written = write(channel[1], &message, 1);
  errno = saved;
}

/// 0 if nothing comes in time.
char receive(int timeout_ms) {
  pollfd waiting{channel[0], POLLIN, 0};
  while (poll(&waiting, 1, timeout_ms) < 0 && errno == EINTR) continue;
  char message = 0;
  return read(channel[0], &message, 1) == 1 ? message : '\0';
}

double resident_bytes() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * getpagesize();
}

/// Which limit is exceeded, or nothing.
std::string excess(const Limits& limits, std::chrono::steady_clock::time_point start) {
  if (limits.seconds > 0 &&
      std::chrono::steady_clock::now() - start > std::chrono::duration<double>(limits.seconds))
    return fmt::format("it was still running at the --timeout of {:g} s", limits.seconds);
  if (limits.bytes > 0 && resident_bytes() > limits.bytes)
    return fmt::format("the run exceeded the --memory-limit of {:.0f} MB", limits.bytes / megabyte);
  return "";
}

/// False if the run has ended by itself.
bool must_leave(runtime::Runner& runner, const Limits& limits) {
  const auto start = std::chrono::steady_clock::now();
  char message = 0;
  while ((message = receive(limits.seconds > 0 || limits.bytes > 0 ? limit_check_ms : -1)) == 0) {
    if (const std::string why = excess(limits, start); !why.empty()) {
      runner.abandon(nullptr, why);
      return true;
    }
  }
  if (message == signalled) {
    runner.interrupt();
    message = receive(grace_ms);
  }
  if (message == crashed) runner.abandon(the_crash().node, the_crash().why);
  return message != ended;
}

}  // namespace

void on_interrupt(void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction before {};
    sigaction(signal, &action, &before);
    if (signal == SIGHUP && before.sa_handler == SIG_IGN) sigaction(signal, &before, nullptr);
  }
}

Watch::Watch(runtime::Runner& runner, const Limits& limits, const std::function<void()>& leave) {
  if (pipe2(channel.data(), O_CLOEXEC | O_NONBLOCK) != 0)
    throw std::system_error(errno, std::generic_category(), "pipe");
  on_interrupt([](int) { send(signalled); });
  on_crash([] { send(crashed); });
  thread_ = std::thread([&runner, limits, leave] {
    if (must_leave(runner, limits)) leave();
  });
}

Watch::~Watch() {
  on_crash(nullptr);
  send(ended);
  thread_.join();
}

}  // namespace seamline::host
