// Unfolding by annealing over spanning trees.
#pragma once

#include "unfold/search/improve.h"

namespace seamline {

struct SearchOptions {
  Effort effort = Effort::normal;
  std::optional<Paper> paper;  ///< Each face must fit its room: see tile_to_fit().
  std::uint64_t seed = 0;
  Watch watch = [](double) { return false; };
};

/// A net that keeps all lengths and has no overlaps. Without paper, it has one piece for each part if the
/// search finds such a net within its budget.
Improved search_net(const Hinges& hinges, const SearchOptions& options);

}  // namespace seamline
