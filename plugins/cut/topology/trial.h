#pragma once

#include "geometry/chart.h"

namespace seamline {

/// For each chart, the area of its faces that are flipped or overlap others of the same chart.
/// The charts may lie anywhere in `uv`, also on each other.
std::vector<double> faulty_areas(const Mesh& mesh, std::span<const Chart> charts,
                                 std::span<const std::uint8_t> seam, std::vector<Vec2> uv);

}  // namespace seamline
