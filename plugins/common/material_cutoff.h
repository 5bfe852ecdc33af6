#pragma once

#include <seamline/surface.hpp>

namespace seamline::arrays {

/// Per material: an opacity below it counts as 0, and any other as 1. Negative if the opacity blends.
inline constexpr Key<double> material_cutoff{"source.material.cutoff", On::nothing};

}  // namespace seamline::arrays
