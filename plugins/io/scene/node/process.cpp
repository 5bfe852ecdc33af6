#include "io/scene/node/process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <utility>

#include "io/scene/wire.h"

namespace seamline {
namespace {

constexpr int patience_ms = 50;
/// Above the largest array of a mesh within the limits.
constexpr std::uint64_t most_bytes = std::uint64_t{4} << 30;

/// The answer ends early or makes no sense.
struct Garbled {};

class Process {
 public:
  Process(std::string program, std::string path, std::string mode, const std::function<void()>& waiting)
      : waiting_(waiting) {
    std::array<int, 2> ends{};
    const auto failure = [&](int code) {
      return std::runtime_error(fmt::format("cannot start {}: {}", program, std::strerror(code)));
    };
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw failure(errno);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    // It gets a process group of its own, so that Ctrl-C does not reach it and pass for a crash.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigaddset(&signals, SIGPROF);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    const std::array<char*, 4> arguments{program.data(), path.data(), mode.data(), nullptr};
    const int code = posix_spawn(&id_, program.c_str(), &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    pipe_ = ends[0];
    if (code == 0) return;
    close(pipe_);
    throw failure(code);
  }

  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  ~Process() {
    if (id_ != 0) end();
    close(pipe_);
  }

  /// Returns the status as waitpid gives it.
  int end() {
    const pid_t id = std::exchange(id_, 0);
    if (!closed_) kill(id, SIGKILL);
    int status = 0;
    while (waitpid(id, &status, 0) < 0 && errno == EINTR) continue;
    return status;
  }

  bool closed() const { return closed_; }

  void bytes(void* data, std::size_t size) {
    for (std::size_t done = 0; done < size;) {
      waiting_();
      pollfd ready{pipe_, POLLIN, 0};
      if (poll(&ready, 1, patience_ms) <= 0) continue;
      const ssize_t got = read(pipe_, static_cast<char*>(data) + done, size - done);
      if (got < 0 && errno == EINTR) continue;
      closed_ = got == 0;
      if (got <= 0) throw Garbled();
      done += static_cast<std::size_t>(got);
    }
  }

  template <class Container>
  void length(Container& container) {
    std::uint64_t size = 0;
    bytes(&size, sizeof size);
    if (size > most_bytes / sizeof container[0]) throw Garbled();
    container.resize(size);
  }

 private:
  const std::function<void()>& waiting_;
  pid_t id_ = 0;
  int pipe_ = -1;
  bool closed_ = false;
};

PolygonMesh receive(Process& process) {
  Verdict verdict{};
  transfer(process, verdict);
  if (verdict == Verdict::refused) {
    std::string message;
    transfer(process, message);
    throw Refused(message);
  }
  if (verdict != Verdict::mesh) throw Garbled();
  PolygonMesh mesh;
  transfer(process, mesh);
  if (!is_sound(mesh))
    throw Garbled();  // A damaged file may have let a decoder write over the worker's memory.
  return mesh;
}

}  // namespace

PolygonMesh read_in_process(const std::string& worker, const std::string& path,
                            const std::function<void()>& waiting, bool verbatim) {
  Process process(worker, path, verbatim ? "verbatim" : "plain", waiting);
  try {
    return receive(process);
  } catch (const Garbled&) {
    const int status = process.end();
    if (WIFEXITED(status) && WEXITSTATUS(status) != 0)
      throw std::runtime_error(fmt::format("{} ended with status {}", worker, WEXITSTATUS(status)));
    if (process.closed() && WIFSIGNALED(status) &&
        (WTERMSIG(status) == SIGKILL || WTERMSIG(status) == SIGTERM))
      throw std::runtime_error(worker + " was killed, perhaps for want of memory");
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF)
      throw Refused(
          path +
          ": reading it takes far longer than its size explains, so it is likely damaged; export it again");
    throw Refused(path + ": it is damaged in a way that its reader cannot name; export it again");
  }
}

}  // namespace seamline
