#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline::wrapping {

/// The faces that an edge of the mesh passes through, ascending.
std::vector<Index> find_crossings(const Mesh& mesh);

}  // namespace seamline::wrapping
