// Ends a run from outside its nodes: on a signal, a crash, or at a limit.
#pragma once

#include <thread>

#include "command_line.h"

namespace seamline::host {

/// Has SIGINT, SIGTERM and, unless under nohup, SIGHUP call `handler`.
void on_interrupt(void (*handler)(int));

/// While it lives, it watches on a thread of its own. A signal asks the nodes to stop. If they have not after
/// half a second or a second signal, and at once on a crash or at a limit, it calls leave(), which must end
/// the process.
class Watch {
 public:
  Watch(runtime::Runner& runner, const Limits& limits, const std::function<void()>& leave);
  ~Watch();
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;

 private:
  std::thread thread_;
};

}  // namespace seamline::host
