#pragma once

#include <seamline/surface.hpp>

namespace seamline {

/// What a length of cut counts as at each vertex. cut.variational hands it to the nodes that finish its cuts.
inline constexpr Key<double> cut_prices{"prepare.cut_prices", On::vertices};

}  // namespace seamline
