#pragma once

#include "unfold/surgery/evolve.h"
#include "unfold/surgery/fitness.h"

namespace seamline {

struct SurgeryOptions {
  Effort effort = Effort::normal;
  std::uint64_t seed = 0;
};

/// What came of one share of cut edges.
struct Attempt {
  std::vector<std::uint8_t> joined;  ///< Per side, for lay_net().
  int cut_pct = 0;
  Index first_patches = 0;
  Evolution evolution;
  Index stitched_patches = 0;  ///< Before rearranging.
  std::size_t moves = 0;       ///< Tried in rearranging.
  Fitness fitness;
};

/// The attempts at 65, 70 and 75%, the fittest first. Those that had not begun when time was up are missing,
/// but there is always one. The mesh must have a face.
std::vector<Attempt> unfold_by_surgery(const Hinges& hinges, const SurgeryOptions& options,
                                       const Watch& watch);

}  // namespace seamline
