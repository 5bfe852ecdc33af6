#pragma once

#include <optional>

#include <seamline/geometry/shape/symmetry.hpp>
#include <seamline/geometry/surface.hpp>

namespace seamline::cutting::limit {

/// With seams in planes through the shape's longest axis, at most `width` apart. They keep a mirror, if the
/// `symmetry` is one. Null if the shape is not round enough for gores to lie flat.
std::optional<Surface> cut_into_gores(Surface surface, double width, std::span<const Motion> symmetry);

}  // namespace seamline::cutting::limit
