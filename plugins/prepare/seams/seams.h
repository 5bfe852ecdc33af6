// Finding the edges that a user means. Each function returns one side of each edge that has two faces.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include "prepare/seams/request.h"

namespace seamline {

/// Where the two faces have different texture coordinates at either end.
std::vector<Index> texture_seams(const Mesh& mesh, std::span<const Vec2> uv);

/// Where the faces' labels differ.
std::vector<Index> borders(const Mesh& mesh, std::span<const Index> labels);

/// Where the surface bends by at least `angle`, but never within a polygon. `polygons` may be empty.
std::vector<Index> creases(const Mesh& mesh, double angle, std::span<const Index> polygons);

struct NamedEdges {
  std::vector<Index> sides;
  std::vector<std::size_t>
      strays;  ///< Positions in the list of those that are no edge, not even of the boundary.
};

/// An edge that other vertices have come to lie on is followed through them.
NamedEdges find_edges(const Mesh& mesh, std::span<const NumberedEdge> edges);

}  // namespace seamline
