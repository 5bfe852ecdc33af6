// Turns a crash of a plugin, or its call of exit(), into an error that names it.
#pragma once

#include <optional>
#include <string>

#include "graph/graph.h"

namespace seamline::host {

/// While it lives, such a crash is printed and ends the process with status 1. Any other takes its course.
class CrashTrap {
 public:
  CrashTrap();
  ~CrashTrap();
  CrashTrap(const CrashTrap&) = delete;
  CrashTrap& operator=(const CrashTrap&) = delete;
};

/// From now on a crash calls alert(), in the signal handler, and leaves another thread two seconds in which
/// to write the report and end the process. Null ends that.
void on_crash(void (*alert)());

struct Crash {
  const graph::Node* node;  ///< Null if it may be any that is running.
  std::string why;
};

/// After alert().
Crash the_crash();

}  // namespace seamline::host
