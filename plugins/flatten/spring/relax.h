// Brings the springs to rest by Newton's method.
#pragma once

#include <functional>

#include "flatten/spring/springs.h"

namespace seamline {

struct Relaxation {
  std::size_t steps = 0;
  bool at_rest = false;
};

/// Moves the points towards a minimum of the energy. They must flip no face, and then no step does.
/// `should_stop` may be empty.
Relaxation relax(const Springs& springs, std::vector<Vec2>& points, const std::function<bool()>& should_stop);

}  // namespace seamline
