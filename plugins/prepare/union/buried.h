#pragma once

#include "prepare/union/offset.h"

namespace seamline::uniting {

/// All faces but those of doubles, and those of solids that lie wholly inside another solid, ascending. The
/// outer skin is the same without the latter, and in a dense heap nearly all crossings are theirs.
std::vector<Index> unburied_faces(const Offset& offset, const Parts& parts, const Contacts& contacts,
                                  const Tolerances& tolerances);

}  // namespace seamline::uniting
