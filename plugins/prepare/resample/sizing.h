// Edge lengths that follow the curvature.
#pragma once

#include "edit/work_mesh.h"

namespace seamline {

/// Per vertex: the length of its edges, as a multiple of that of an even mesh with as many faces.
/// The mesh must be well shaped already, with `spacing` as that even length.
std::vector<double> sizes_by_curvature(const WorkMesh& work, double spacing);

}  // namespace seamline
