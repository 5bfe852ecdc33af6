// Smaller faces where the cut needs them.
#pragma once

#include <seamline/surface.hpp>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// Halves edges until no part of a face has one above that face's `longest`. The shape stays, and so do the
/// vertices' indices. The result is empty if no edge is too long. Throws Refused if it would be too large.
Remesh bisect_edges(const Mesh& mesh, std::span<const double> longest);

}  // namespace seamline
