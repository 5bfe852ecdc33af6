#pragma once

#include <algorithm>
#include <functional>

namespace seamline::isometric {

struct Effort {
  double tolerance = 0.01;            ///< Roughly the share of the energy that may be left to gain.
  std::function<bool()> should_stop;  ///< May be empty, and may throw.

  /// For a layout that is only the start of another search.
  Effort rough() const { return {std::max(tolerance, 0.05), should_stop}; }
  bool is_over() const { return should_stop && should_stop(); }
  /// For work that must be finished all the same.
  void poll() const { static_cast<void>(is_over()); }
};

}  // namespace seamline::isometric
