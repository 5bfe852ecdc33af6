// The faces that stay, while their slivers are removed. Removing one may cut a neck or close a tunnel, and
// leaves two edges between the same vertices on the way, which OpenMesh cannot hold.
#pragma once

#include "common/crossing.h"

namespace seamline::uniting {

/// The least of the three.
inline double height_of(const Corners& t) {
  const double longest = std::max({norm(t[1] - t[0]), norm(t[2] - t[1]), norm(t[0] - t[2])});
  return longest > 0 ? norm(cross(t[1] - t[0], t[2] - t[0])) / longest : 0;
}

/// Flags on an edge.
enum Mark : std::uint8_t { seam_mark = 1, own_seam_mark = 2, glue_mark = 4 };

/// A vertex is a fan of joined corners. Several may lie at one point.
struct Skin {
  struct Face {
    Index parent = none;  ///< Of the mesh, or `none` once this is removed.
    Index region = none;  ///< Faces of one region can trade area without a change of shape or looks.
    bool is_cut = false;  ///< Whether the union has changed it.
  };

  std::vector<Vec3> points;
  std::vector<Index> origins;  ///< Per point: the mesh's vertex, or `none`.
  std::vector<Triangle> triangles;
  std::vector<Face> faces;
  std::vector<Index> twin;
  std::vector<std::uint8_t> marks;  ///< Per side, and the same on its twin.

  Mesh mesh() const { return {points, triangles, twin, {}}; }
  bool has(Index face) const { return faces[face].parent != none; }
  Index point(Index corner) const { return tail(triangles, corner); }
  std::vector<Index> fan(Index corner) const;
  /// The points at the far ends of a vertex's edges.
  std::vector<Index> neighbours(Index corner) const;
  bool is_on_rim(Index corner) const;

  /// Whether collapsing the edge leaves the same manifold.
  bool keeps_topology(Index side) const;
  /// Merges the edge's ends at `kept`, the point of one of them.
  void collapse(Index side, Index kept);
  /// Both faces then belong where that of the twin did.
  void flip(Index side);
  void remove(Index face);
  /// Where two edges join the vertices of these corners to one other, cuts along both and closes each side.
  void part_double_edges(std::span<const Index> corners);

  /// Without removed faces, and with a point for each vertex: those of the mesh first, in its order.
  Skin compacted() const;

 private:
  void link(Index a, Index b);
  void close_over(Index side);
  bool part_double_edge(Index corner);
};

}  // namespace seamline::uniting
