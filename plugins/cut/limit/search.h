// Cut, flatten, measure, and cut again.
#pragma once

#include <functional>

#include "common/adapter.h"
#include "cut/limit/trial.h"
#include "geometry/symmetry.h"

namespace seamline {

enum class Effort { low, normal, high };
enum class Along { edges, polygons, smooth };

struct SearchOptions {
  Limits limits;
  Effort effort = Effort::normal;
  Along along = Along::edges;
  std::vector<Motion> symmetry;  ///< A group, or empty.
  std::function<Surface(const Surface&)> flatten;
};

struct Found {
  Surface flat;
  Trial trial;
  std::size_t rounds = 0;  ///< Flattenings.
};

/// The best layout on the way, which may miss the limits. The seams of `surface` stay.
Found cut_to_limits(const Surface& surface, const SearchOptions& options, const Context& context);

}  // namespace seamline
