// Takahashi, Wu, Saw, Lin and Yen, "Optimized Topological Surgery for Unfolding 3D Meshes", 2011.
//
// The mesh is cut into small patches (Sec. 4, subtrees.h), a genetic search finds an order in which to stitch
// them (Sec. 5, evolve.h), and what is left apart is rearranged (Sec. 6, rearrange.h).
//
// Departures, and choices where the paper is silent:
// - Flat polygons and other flat regions are joined first and count towards the share that is kept, since a
// cut
//   across a plane is needless work for the builder.
// - An edge is stitchable if the fans at each of its ends total at most a turn. The paper counts the cuts at
//   each vertex, which passes some overlaps, and has no rule for flat or boundary vertices.
// - One first chromosome has the edges in the order of their weights, which favours short cuts.
// - The better half survives, parents win tournaments of two, and members of equal fitness count once.
// - R_m packs the patches' smallest boxes in rows. In R_b, sides on two patches are half of all outlines
// apart.
// - Sec. 6 need not end. Here a move needs one unvisited fold that parts all its overlaps, and is skipped
//   otherwise. When no move is left, the marks are cleared and the weights drawn at random for another round.
// - The fittest of the three shares wins, where the authors chose by coverage.
// - Both searches have a budget in steps, so large meshes get a smaller population and stay in more pieces.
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
