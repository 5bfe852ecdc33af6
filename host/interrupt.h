#pragma once

#include <functional>
#include <thread>

namespace seamline::host {

/// While it lives, SIGINT, SIGTERM and SIGHUP call ask() on a thread of its own. If it still lives half a
/// second later, or another signal comes, force() is called there.
class InterruptWatch {
 public:
  InterruptWatch(const std::function<void()>& ask, const std::function<void()>& force);
  ~InterruptWatch();
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;

 private:
  std::thread thread_;
};

}  // namespace seamline::host
