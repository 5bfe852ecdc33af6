// Holes of the model that the allowance fills.
#pragma once

#include "layout/finish/finish.h"

namespace seamline {

/// A side of each loop of the mesh's boundary that the cuts do not follow. `pattern` has an allowance of this
/// width. Such a hole may lie within one piece, at the end of a dart, or between several pieces.
std::vector<Index> find_lost_holes(const Mesh& mesh, std::span<const Index> piece, const Finish& pattern,
                                   double width);

}  // namespace seamline
