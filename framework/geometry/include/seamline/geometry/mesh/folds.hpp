// How a surface bends at its edges. Each `side` has a twin.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// Between two normals, about an edge that has the first face on its left: positive for a mountain, and
/// negative for a valley.
double bend_between(const Vec3& own, const Vec3& other, const Vec3& edge);

double bend_at(const Mesh& mesh, Index side);

/// Whether the two faces lie in one plane, but for the rounding of a file with six digits.
bool is_coplanar(const Mesh& mesh, Index side);

/// Whether paper has to be folded there.
bool is_fold(const Mesh& mesh, Index side);

}  // namespace seamline
