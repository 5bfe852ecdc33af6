// What the flatteners that relax a layout need of a piece before they start.
#pragma once

#include <seamline/geometry/mesh/chart.hpp>

namespace seamline {

/// Refuses a piece that is no disk, and names the `cutter` that would help. It may have holes.
void require_disk(const Chart& chart, const Mesh& mesh, const char* cutter);

/// Per vertex of the piece, from `uv` per corner of the mesh. Empty if that is, or if it tears the piece by
/// more than the share `gap` of a coordinate.
std::vector<Vec2> points_from(const Chart& chart, std::span<const Vec2> uv, double gap = 0);

}  // namespace seamline
