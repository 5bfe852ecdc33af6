// How triangles join. "Side" 3f + k runs from corner k of face f to the next corner.
#pragma once

#include <seamline/types.hpp>
#include <span>
#include <vector>

#include <seamline/geometry/base/disjoint_sets.hpp>

namespace seamline {

inline Index next_side(Index side) { return side % 3 == 2 ? side - 2 : side + 1; }
inline Index previous_side(Index side) { return side % 3 == 0 ? side + 2 : side - 1; }
inline Index tail(std::span<const Triangle> triangles, Index side) { return triangles[side / 3][side % 3]; }
inline Index head(std::span<const Triangle> triangles, Index side) {
  return tail(triangles, next_side(side));
}

/// Calls visit(corner) for `start`, and for each corner that joined faces have at the same vertex.
template <class Visit>
void each_corner_around(std::span<const Index> twin, Index start, const Visit& visit) {
  Index corner = start;
  do {
    visit(corner);
    corner = twin[previous_side(corner)];
  } while (corner != none && corner != start);
  if (corner == start) return;
  for (corner = start; twin[corner] != none;) visit(corner = next_side(twin[corner]));
}

/// For each side, the one that runs the other way along its edge. It is `none` on the boundary, where an
/// edge has more than two faces, and where its two faces disagree about the outside.
std::vector<Index> find_twins(std::span<const Triangle> triangles, std::size_t vertex_count);

/// The four sides around the edge of `side` and its twin `other`, in their order, from the one that leads to
/// `side`.
inline std::array<Index, 4> rim_of(Index side, Index other) {
  return {previous_side(side), next_side(other), previous_side(other), next_side(side)};
}

/// Gives the two faces at an edge their other diagonal. Returns where the sides of rim_of() are now: they are
/// the first two of the face of `side`, and of its twin's.
std::array<Index, 4> flip_edge(std::span<Triangle> triangles, std::span<Index> twin, Index side);

/// Labels the sets of faces that hang together across sides that are no seam. `seam` may be empty.
DisjointSets::Labels label_pieces(std::span<const Index> twin, std::span<const std::uint8_t> seam);

}  // namespace seamline
