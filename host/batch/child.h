// This program again, in a process group of its own that does not outlive its parent.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <string>
#include <vector>

namespace seamline::host {

class Child {
 public:
  /// Throws std::system_error.
  explicit Child(const std::vector<std::string>& words);
  ~Child();
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  void signal(int number) const;
  /// Its status as waitpid() gives it, once it has ended. Whatever it has started ends with it.
  std::optional<int> check();
  /// The end of what it has printed.
  const std::string& printed() const { return printed_; }
  double seconds() const;

  /// Waits a moment, or until one of them has news.
  static void wait_for(const std::vector<const Child*>& children);

 private:
  void listen();

  pid_t process_ = -1;
  int pipe_ = -1;
  std::string printed_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace seamline::host
