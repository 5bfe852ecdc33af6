#pragma once

#include <seamline/surface.hpp>

namespace seamline {

/// The factor by which prepare.paper has scaled the surface about the origin.
inline double resizing_of(const Surface& surface) {
  const auto factor = surface.get(arrays::source_scale);
  return factor.empty() ? 1 : factor[0];
}

}  // namespace seamline
