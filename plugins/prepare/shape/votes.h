#pragma once

#include "prepare/shape/plane_fit.h"

namespace seamline::shape {

/// Rough planes that mirror much of the samples, the likeliest first. Each pair whose normals mirror too
/// votes for the plane between them, as in Mitra, Guibas and Pauly, "Partial and Approximate Symmetry
/// Detection for 3D Geometry", 2006. Here no curvatures are compared, since a mesh of few facets has none.
std::vector<Plane> voted_planes(std::span<const Sample> samples, const Vec3& centre);

}  // namespace seamline::shape
