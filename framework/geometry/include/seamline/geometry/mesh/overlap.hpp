// What makes a layout invalid.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// Both lists ascend, and leave out faces that have no area on the surface.
struct LayoutFaults {
  std::vector<Index> flipped;      ///< Mirrored or collapsed in the plane.
  std::vector<Index> overlapping;  ///< Reaching into another face by more than 1e-6 of the layout's diagonal.
};

/// `uv` is per corner. `seam` marks, on both sides, at least the edges whose faces lie apart in the plane.
LayoutFaults find_faults(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam);

/// The least area that a face must have to count.
double least_area(const Mesh& mesh);

Box<2> bounds_of(std::span<const Vec2> points);

}  // namespace seamline
