// A mesh taken apart along its seams.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// A boundary loop, with the surface on its left. Entry i is a side and the vertex that it starts at.
struct Loop {
  std::vector<Index> sides;
  std::vector<Index> vertices;
  std::vector<Index> mates;  ///< The other side of the seam, if that is in this chart too. Else `none`.

  std::size_t size() const { return sides.size(); }
  /// Whether some seam has both of its sides in this chart.
  bool has_slit() const {
    return std::any_of(mates.begin(), mates.end(), [](Index mate) { return mate != none; });
  }
};

/// A connected, oriented manifold with numbers of its own. Each fan of faces around a mesh vertex is a
/// vertex here, so seams and pinched vertices are open.
struct Chart {
  std::vector<Index> faces;     ///< In the mesh, ascending.
  std::vector<Index> vertices;  ///< In the mesh.
  std::vector<Triangle> triangles;
  std::vector<Index> twin;  ///< `none` on all loops.
  std::vector<Loop> loops;

  Index mesh_side(Index side) const { return 3 * faces[side / 3] + side % 3; }
  std::size_t genus() const;
};

/// In the order of their first faces. `seam` is empty, or marks both sides of each seam edge.
std::vector<Chart> split_into_charts(const Mesh& mesh, std::span<const std::uint8_t> seam);

/// Labels the chart's vertices so that those which its slits took apart are one again.
DisjointSets::Labels glue_slits(const Chart& chart);

/// "the part with vertex 12 (genus 2, 3 boundary loops)", for messages.
std::string describe(const Chart& chart, const Mesh& mesh);

}  // namespace seamline
