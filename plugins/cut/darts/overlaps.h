// Dividing a piece so that it no longer overlaps itself.
#pragma once

#include "cut/darts/paths.h"
#include "cut/repair/self_overlap.h"

namespace seamline {

/// One crossing for each of a few short cuts that part all these pairs, and leave no needlessly small piece.
/// The pieces must be disks.
std::vector<Index> parting_cuts(const CuttingPaths& paths, std::span<const FacePair> pairs);

}  // namespace seamline
