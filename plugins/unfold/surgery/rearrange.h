// Merging the patches that stitching leaves: Sec. 6 of the paper that surgery.h cites.
#pragma once

#include <seamline/geometry/base/random.hpp>
#include "unfold/surgery/quilt.h"

namespace seamline {

/// Stitches two patches regardless of overlap and cuts them apart at another fold, until each part of the
/// mesh is one patch or about `steps` of the quilt are spent. `quilt` changes only if that saves a patch.
/// `edges` is from edges_by_weight(). Returns the number of moves tried.
std::size_t rearrange(Quilt& quilt, std::span<const Index> edges, std::uint64_t steps, Random& random,
                      const Watch& watch);

}  // namespace seamline
