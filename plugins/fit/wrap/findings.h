// What the user is told of a fit.
#pragma once

#include "common/adapter.h"
#include "fit/wrap/wrap.h"

namespace seamline::wrapping {

/// Measures `out` against `in`, and says which limits it misses. `overlapping` is as in Wrapped.
void report_fit(const Surface& out, const Surface& in, const WrapOptions& options, std::size_t overlapping,
                const Context& context);

}  // namespace seamline::wrapping
