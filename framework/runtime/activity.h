// Whose code each thread is running, so that a crash can be laid at the right door.
#pragma once

#include <span>

#include "graph/graph.h"

namespace seamline::runtime {

struct Suspect {
  const graph::Node* node = nullptr;  ///< Null before the graph runs.
  const char* type = nullptr;         ///< That of the node, or one that it calls. Null while a library loads.
  const char* library = nullptr;
  const void* code = nullptr;  ///< An address in the library.
};

/// While it lives, this thread works for `suspect`, which must outlive it.
class Errand {
 public:
  explicit Errand(const Suspect& suspect);
  ~Errand();
  Errand(const Errand&) = delete;
  Errand& operator=(const Errand&) = delete;

 private:
  const Suspect* outer_;
};

/// An errand whose suspect also answers for threads of its own.
class Activity {
 public:
  explicit Activity(const Suspect& suspect);
  ~Activity();

 private:
  Errand errand_;
  std::size_t slot_ = 0;
};

struct Verdict {
  bool in_plugin = false;  ///< Whether any plugin is at work.
  Suspect culprit;         ///< Empty if it may be any of several.
};

/// For a signal handler, with the return addresses of its thread. A thread that a plugin has started is known
/// by the library that its frames lie in.
Verdict find_culprit(std::span<void* const> frames);

}  // namespace seamline::runtime
