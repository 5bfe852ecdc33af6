// Ways in which a mesh is not a tidy, oriented surface.
#pragma once

#include <seamline/geometry/mesh/chart.hpp>

namespace seamline {

/// Edges at which faces meet but are not joined, each by one of its sides.
struct EdgeDefects {
  std::vector<Index> crowded;   ///< More than two faces.
  std::vector<Index> reversed;  ///< Two faces that disagree about the outside.
  std::size_t boundary_edges = 0;
};

EdgeDefects find_edge_defects(const Mesh& mesh);

/// One face of each closed part that faces inwards.
std::vector<Index> find_inside_out(const Mesh& mesh);

/// "between vertices 3 and 7", for messages.
std::string locate_edge(const Mesh& mesh, Index side);

}  // namespace seamline
