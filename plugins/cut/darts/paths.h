// The boundary distance map and its cutting paths: Secs. 3 and 4.2 of the paper that darts.h cites.
#pragma once

#include <seamline/geometry/base/buckets.hpp>
#include <seamline/geometry/mesh/intrinsic.hpp>

namespace seamline {

/// A surface while it is being cut. Faces and sides are the mesh's. Vertices are its own, one for each fan of
/// faces between the given seams, and those of one part are consecutive. Each cut joins the boundary.
class CuttingPaths {
 public:
  struct Step {
    Index to;
    Index side;
    double length;
  };

  /// `seam` is empty, or marks both sides of each given seam.
  CuttingPaths(const Mesh& mesh, std::span<const std::uint8_t> seam);

  const Intrinsic& surface() const { return surface_; }
  /// The first vertex of each part, and then the number of all.
  std::span<const Index> parts() const { return parts_; }
  Index mesh_vertex(Index vertex) const { return mesh_vertices_[vertex]; }
  std::span<const Step> steps(Index vertex) const { return steps_[vertex]; }

  /// `none` on the boundary.
  std::span<const Index> twin() const { return twin_; }
  const std::vector<std::uint8_t>& seam() const { return seam_; }
  std::size_t cut_edges() const { return cut_edges_; }

  /// Along edges. Infinite on a part that is still closed.
  double distance(Index vertex) const { return distance_[vertex]; }
  bool is_inner(Index vertex) const { return distance_[vertex] > 0; }

  /// Cuts the shortest path from the vertex to the boundary.
  void cut_from(Index vertex);
  /// Does so for all of them, always taking next the one that is then nearest.
  void cut_nearest_first(std::span<const Index> vertices);

  /// Gives a closed part a boundary: the shortest edge at this vertex.
  void open_at(Index vertex);
  /// Joins each part's boundary loops, opens its handles, and lengthens a lone slit of one edge, which would
  /// not open. No part may be closed.
  void cut_to_disks();

  /// The edges that are on no shortest path, by their lower sides. Across them, a disk's faces form a tree.
  std::vector<Index> crossings() const;
  /// Of the cut from the boundary through such an edge to the boundary again.
  double length_through(Index side) const;
  void cut_through(std::span<const Index> sides);

 private:
  void cut_edge(Index side);
  void mark_path(Index vertex);
  /// Dijkstra's algorithm from the vertices that have just joined the boundary. It visits only those that
  /// come nearer, and tells `nearer` of each.
  template <class Nearer>
  void update(const Nearer& nearer);
  void update();

  Intrinsic surface_;
  std::vector<Index> parts_;
  std::vector<Index> mesh_vertices_;
  Buckets<Step> steps_;
  std::vector<Index> twin_;
  std::vector<std::uint8_t> seam_;
  std::vector<double> distance_;
  std::vector<Index> way_;  ///< Per inner vertex: the first side of its shortest path.
  std::vector<Index> joined_;
  std::size_t cut_edges_ = 0;
};

}  // namespace seamline
