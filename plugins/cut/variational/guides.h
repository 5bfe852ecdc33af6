// The symmetry and the prices that the parameters of cut.variational ask for.
#pragma once

#include "cut/variational/adapter.h"

namespace seamline::variational {

inline constexpr const char* symmetries = "mirror rotation all auto none";

/// Those of 'mirrors', and then those of 'rotations'.
std::vector<Motion> given_motions(const Context& context, const Vec3& centre);

/// A group, or empty. Refuses given motions that the shape does not have.
std::vector<Motion> symmetry_of(const Surface& surface, const Context& context);

/// Per vertex. Empty if they are all 1.
std::vector<double> prices_of(const Surface& surface, const Domain& domain, const Context& context);

}  // namespace seamline::variational
