// The search for short seams within limits: a plan, rounds of cuts, and then the seams that can go again.
#pragma once

#include "cut/limit/settings.h"
#include "cut/repair/loop.h"

namespace seamline::cutting::limit {

/// The surface has the array `seam`, and the loop has the settings' `repair`. The result may miss the limits.
Layout cut_to_limits(const Surface& surface, RepairLoop& loop, const SearchSettings& settings,
                     std::uint64_t seed);

}  // namespace seamline::cutting::limit
