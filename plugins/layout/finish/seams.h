// Seams as someone who sews counts them: from one fork, tip or corner to the next.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include "layout/sheets/lines.h"

namespace seamline {

/// The pieces may lie on top of each other.
struct FlatPieces {
  Mesh mesh;
  std::span<const Vec2> uv;                ///< Per corner.
  std::span<const Index> piece;            ///< Per face.
  std::span<const std::uint8_t> seam;      ///< Per side.
  std::span<const std::uint8_t> own_seam;  ///< The user's, or empty.

  Index count() const { return 1 + *std::max_element(piece.begin(), piece.end()); }
};

/// Its two banks run the same way, and a station is the same point of the surface on both. The piece of bank
/// 0 lies on the left, and that of bank 1 on the right.
struct Seam {
  std::vector<Index> sides;      ///< Those of bank 0.
  std::vector<double> stations;  ///< Per point: the length on the surface up to there.
  std::array<Line, 2> banks;
  std::array<Index, 2> pieces{};

  double length() const { return stations.back(); }
  /// A station beyond an end counts as that end.
  Vec2 point(int bank, double station) const;
  /// The unit vector away from the piece, across the chord from `reach` before a station to `reach` after it.
  Vec2 outward(int bank, double station, double reach) const;
};

struct Seams {
  /// Per side: whether its twin lies elsewhere. A cut that has not opened needs no sewing.
  std::vector<std::uint8_t> apart;
  std::vector<std::vector<Index>> loops;  ///< The sides around each piece and each hole.
  std::vector<Seam> all;                  ///< Piece by piece, along the loops.
  std::vector<Index> bank_of;             ///< Per side: twice its seam's index plus its bank, or `none`.
};

/// A turn counts as a corner if it shows over `span` before it and after it, so a fine zigzag has none.
Seams find_seams(const FlatPieces& flat, double span);

}  // namespace seamline
