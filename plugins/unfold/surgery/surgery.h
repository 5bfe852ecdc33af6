// Takahashi, Wu, Saw, Lin and Yen, "Optimized Topological Surgery for Unfolding 3D Meshes", 2011.
//
// The mesh is cut into small patches (Sec. 4, subtrees.h), a genetic search finds an order in which to stitch
// them (Sec. 5, evolve.h), and what is left apart is rearranged (Sec. 6, rearrange.h).
// docs/unfolding.md lists where this departs from the paper.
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
