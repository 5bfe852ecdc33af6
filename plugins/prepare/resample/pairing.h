// Makes the facets mirror wherever the shape does, on a shell that does not mirror as a whole.
#pragma once

#include "prepare/resample/draft.h"
#include "prepare/resample/errors.h"

namespace seamline {

/// Whether so much of the shape mirrors that lopsided facets would show.
bool is_worth_pairing(const Mesh& mesh, const Motion& mirror);

/// Moves vertices that have no image, two by two, onto each other's images, or singly onto the mirror. None
/// leaves its planes by more than `tolerance` on average. Returns whether any did.
bool pair_up(Draft& draft, const Errors& errors, const Motion& mirror, double tolerance);

}  // namespace seamline
