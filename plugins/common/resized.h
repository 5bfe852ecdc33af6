#pragma once

#include <seamline/surface.hpp>

namespace seamline {

/// One row, from prepare.paper: the factor by which it has scaled the surface about the origin.
inline constexpr Key<double> resized_by{"prepare.resized", On::nothing};

inline double resizing_of(const Surface& surface) {
  const auto factor = surface.get(resized_by);
  return factor.empty() ? 1 : factor[0];
}

}  // namespace seamline
