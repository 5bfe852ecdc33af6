// Cut, flatten, measure, and cut again.
#pragma once

#include "cut/limit/editor.h"

namespace seamline {

enum class Effort { low, normal, high };

/// Marks the seams that the search must keep, through all splitting of faces.
inline constexpr Key<std::uint8_t> kept_seams{"prepare.kept_seams", On::edges};

struct SearchOptions {
  Limits limits;
  Effort effort = Effort::normal;
  std::uint64_t seed = 0;
  /// These two may be called from several threads at once.
  std::function<Surface(const Surface&)> flatten;
  /// Is told the share that is done, and returns true when time is out.
  std::function<bool(double)> should_stop;
};

struct Found {
  Surface flat;
  Trial trial;
  std::size_t rounds = 0;  ///< Flattenings, also of layouts that were given up.
};

/// The best layout on the way, which may miss the limits. The surface has the array `seam`.
Found cut_to_limits(const Surface& surface, const Editor& editor, const SearchOptions& options);

}  // namespace seamline
