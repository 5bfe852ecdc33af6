// Random changes to a shell's patches, likelier where they promise more. Each returns a changed copy.
#pragma once

#include <seamline/geometry/base/random.hpp>
#include "fit/wrap/refine/candidate.h"

namespace seamline::wrapping {

/// Two patches as one. Unless it `may_round`, no crease is lost.
Shell with_merger(Shell shell, const Target& target, bool may_round, Random& random);

/// Divides `count` patches near the largest distances of `candidate`. `shell` has the candidate's faces.
Shell with_divisions(Shell shell, const Candidate& candidate, const Target& target, std::size_t count,
                     Random& random);

/// Cuts through one of the faults of `candidate`. Unless it `has_room`, the number of patches stays.
Shell with_fault_cut(const Candidate& candidate, const Target& target, bool has_room, Random& random);

/// Gives the smallest part of a patch that was `whole`, and has since been divided, to another neighbour.
Shell with_transfer(Shell shell, const Patches& whole, const Target& target, Random& random);

}  // namespace seamline::wrapping
