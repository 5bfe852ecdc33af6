#include "interrupt.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

namespace seamline::host {
namespace {

constexpr int grace_ms = 500;
constexpr char signalled = 's';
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

}  // namespace

InterruptWatch::InterruptWatch(const std::function<void()>& ask, const std::function<void()>& force) {
  if (pipe2(channel.data(), O_CLOEXEC | O_NONBLOCK) != 0)
    throw std::system_error(errno, std::generic_category(), "pipe");
  struct sigaction action {};
  action.sa_handler = [](int) { send(signalled); };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction before {};
    sigaction(signal, &action, &before);
    if (signal == SIGHUP && before.sa_handler == SIG_IGN)
      sigaction(signal, &before, nullptr);  // Under nohup.
  }
  thread_ = std::thread([ask, force] {
    if (receive(-1) != signalled) return;
    ask();
    if (receive(grace_ms) != ended) force();
  });
}

InterruptWatch::~InterruptWatch() {
  send(ended);
  thread_.join();
}

}  // namespace seamline::host
