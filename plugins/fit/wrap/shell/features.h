// The sharp places of a shape, which the patches should keep.
#pragma once

#include <functional>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline::wrapping {

/// Per side: 1 on chains of edges that bend by more than `least_angle` and stand out from the surface around
/// them. The facets of a coarse, round shape and the wrinkles of a scan do not.
std::vector<std::uint8_t> find_creases(const Mesh& mesh, double least_angle);

/// The side that goes on from the head of `side` with the least turn, if that is below `most_turn` radians.
/// Only those that `admits` accepts count. `none` if there is none.
Index straightest_after(const Mesh& mesh, Index side, double most_turn,
                        const std::function<bool(Index)>& admits);

/// The vertices off the `seam` and the boundary whose angle defect is in this range, among neighbours that
/// have next to none.
std::vector<Vec3> find_tips(const Mesh& mesh, std::span<const std::uint8_t> seam, double least, double most);

/// Per vertex: its angle defect, or 0 on the `seam` and the boundary.
std::vector<double> inner_defects(const Mesh& mesh, std::span<const std::uint8_t> seam);

}  // namespace seamline::wrapping
