// Flat pieces as a builder cuts them out.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include <seamline/geometry/plane/flat_triangle.hpp>

namespace seamline {

/// A free edge that lies along another edge of the model, as where three faces meet.
struct LooseEdge {
  Index side;
  Index host;  ///< It is glued to the face of this side.
};

/// Cut edges that follow each other in a straight line, between the same two flat faces, count as one. Its
/// first side stands for it. The pieces may lie on top of each other.
struct CutNet {
  /// `uv` is per corner, `piece` per face, and `seam` per side. Valid while their arrays are.
  CutNet(const Mesh& surface, std::span<const Vec2> corners, std::span<const Index> pieces,
         std::span<const std::uint8_t> seam);

  /// Whether it stands for an edge that is glued.
  bool is_glued(Index side) const { return apart[side] != 0 && last[side] != none; }
  /// Whether its face goes on beyond it, without a cut or a fold.
  bool is_plain(Index side) const;
  Index partner(Index side) const { return mesh.twin[last[side]]; }

  const Vec2& from(Index side) const { return uv[side]; }
  const Vec2& to(Index side) const { return uv[next_side(last[side])]; }
  double length(Index side) const { return norm(to(side) - from(side)); }
  Vec2 along(Index side) const {
    return length(side) > 0 ? (1 / length(side)) * (to(side) - from(side)) : Vec2{1, 0};
  }
  FlatTriangle corners(Index face) const { return {uv[3 * face], uv[3 * face + 1], uv[3 * face + 2]}; }

  Mesh mesh;
  std::span<const Vec2> uv;
  std::span<const Index> piece;
  std::vector<std::uint8_t> apart;  ///< Per side: 1 if it has a twin that lies elsewhere.
  std::vector<Index>
      last;  ///< Per side: the last of those that it stands for, or `none` if another stands for it.
  std::vector<std::vector<Index>> loops;  ///< Around each piece and each hole.
  std::vector<LooseEdge> loose;
  double cell;  ///< For a Grid.
};

}  // namespace seamline
