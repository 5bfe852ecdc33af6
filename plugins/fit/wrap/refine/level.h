// The two resolutions at which shells are fitted: a rough one to search at, and a fine one to finish at.
#pragma once

#include "fit/wrap/refine/candidate.h"

namespace seamline::wrapping {

/// The mean edge that so many patches need at the rough level. The fine one's is half as long. See
/// WrapOptions for the `detail`.
double spacing_for(std::size_t patches, double detail);

struct Level {
  const Goal& goal;
  bool fine;
  double detail;
  bool forbids_overlap;  ///< Whether a patch that overlaps itself is a fault.
  const LevelSettings& own = fine ? settings.fine : settings.rough;

  /// For a shell like this one, whose distances will be about `share` of what they are. `tension` is a factor
  /// on the price of seams.
  Prices prices_for(const Candidate& candidate, double share, double tension) const;

  /// Gives the shell at most `patches` that can be unrolled, settles and polishes it, and looks for its
  /// faults.
  Candidate fit(Shell shell, std::size_t patches, const Prices& prices, int steps) const;
};

}  // namespace seamline::wrapping
