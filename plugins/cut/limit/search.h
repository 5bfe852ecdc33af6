// The search for short seams within limits: a plan, rounds of cuts, and then the seams that can go again.
#pragma once

#include "cut/limit/rounds.h"

namespace seamline::cutting::limit {

enum class Effort { low, normal, high };

struct SearchOptions {
  Limits limits;
  Effort effort = Effort::normal;
  std::uint64_t seed = 0;
  /// These two may be called from several threads at once.
  Rounds::Flatten flatten;
  /// Is told the share that is done, and returns true when time is out.
  std::function<bool(double)> should_stop;
};

struct Searched {
  Layout best;             ///< It may miss the limits.
  std::size_t rounds = 0;  ///< Flattenings, also of layouts that were given up.
};

/// The surface has the array `seam`.
Searched cut_to_limits(const Surface& surface, const Editor& editor, const SearchOptions& options);

}  // namespace seamline::cutting::limit
