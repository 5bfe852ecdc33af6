#pragma once

#include "geometry/mesh.h"

namespace seamline::wrapping {

/// The faces that an edge of the mesh passes through, ascending.
std::vector<Index> find_crossings(const Mesh& mesh);

}  // namespace seamline::wrapping
