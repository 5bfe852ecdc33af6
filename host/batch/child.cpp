#include "batch/child.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <system_error>
#include <utility>

namespace seamline::host {
namespace {

constexpr std::size_t kept_bytes = 4096;

/// The child calls this, so that if memory runs out the kernel kills one mesh and not the batch.
void volunteer_for_killing() {
  const int score = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
  [[maybe_unused]] const ssize_t written = write(score, "500", 3);
}

[[noreturn]] void become(char* const* words, int output, pid_t parent) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() == parent) {
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    volunteer_for_killing();
    execv("/proc/self/exe", words);
  }
  _exit(127);
}

}  // namespace

Child::Child(const std::vector<std::string>& words) {
  std::vector<char*> pointers{const_cast<char*>("seamline")};
  for (const std::string& word : words) pointers.push_back(const_cast<char*>(word.c_str()));
  pointers.push_back(nullptr);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "no pipe");
  const pid_t parent = getpid();
  process_ = fork();
  if (process_ == 0) become(pointers.data(), ends[1], parent);
  const int failure = errno;
  close(ends[1]);
  if (process_ < 0) {
    close(ends[0]);
    throw std::system_error(failure, std::generic_category(), "no process");
  }
  setpgid(process_, process_);  // Whichever of the two comes first.
  pipe_ = ends[0];
  fcntl(pipe_, F_SETFL, O_NONBLOCK);
}

Child::~Child() {
  signal(SIGKILL);
  if (process_ > 0) waitpid(process_, nullptr, 0);
  if (pipe_ >= 0) close(pipe_);
}

void Child::signal(int number) const {
  if (process_ > 0) kill(number == SIGKILL ? -process_ : process_, number);
}

void Child::listen() {
  std::array<char, 1 << 16> block;  // All that a pipe holds.
  const ssize_t size = pipe_ < 0 ? -1 : read(pipe_, block.data(), block.size());
  if (size == 0) close(std::exchange(pipe_, -1));
  if (size <= 0) return;
  printed_.append(block.data(), static_cast<std::size_t>(size));
  printed_.erase(0, printed_.size() - std::min(printed_.size(), kept_bytes));
}

std::optional<int> Child::check() {
  siginfo_t news{};
  waitid(P_PID, process_, &news,
         WEXITED | WNOHANG | WNOWAIT);  // Until it is reaped, its number is no other's.
  listen();
  if (news.si_pid == 0) return {};
  signal(SIGKILL);
  int status = 0;
  waitpid(std::exchange(process_, -1), &status, 0);
  return status;
}

double Child::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Child::wait_for(const std::vector<const Child*>& children) {
  std::vector<pollfd> pipes;
  int milliseconds = 50;
  for (const Child* child : children) {
    pipes.push_back({child->pipe_, POLLIN, 0});
    if (child->pipe_ < 0) milliseconds = 1;  // It is about to end.
  }
  poll(pipes.data(), pipes.size(), milliseconds);
}

}  // namespace seamline::host
