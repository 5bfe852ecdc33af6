#pragma once

#include "prepare/union/offset.h"

namespace seamline::uniting {

/// All faces but those of solids that lie wholly inside another solid, ascending. The outer skin is the same
/// without those, and in a dense heap nearly all crossings are theirs.
std::vector<Index> unburied_faces(const Offset& offset, const Parts& parts, const Tolerances& tolerances);

}  // namespace seamline::uniting
