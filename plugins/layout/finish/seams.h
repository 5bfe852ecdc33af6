// Where flat pieces are joined, in the stretches that get one number each.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include "layout/finish/segments.h"

namespace seamline {

/// The pieces may lie on top of each other.
struct FlatPieces {
  Mesh mesh;
  std::span<const Vec2> uv;                ///< Per corner.
  std::span<const Index> piece;            ///< Per face.
  std::span<const std::uint8_t> seam;      ///< Per side.
  std::span<const std::uint8_t> own_seam;  ///< The user's, or empty.
  std::span<const Vec2> tab_room;          ///< As arrays::flat_tab_room, or empty.
  std::span<const std::array<Vec3, 2>> glue_lines;

  Index count() const { return 1 + *std::max_element(piece.begin(), piece.end()); }
  bool is_own_seam(Index side) const {
    return !own_seam.empty() && own_seam[side] + own_seam[mesh.twin[side]] > 0;
  }
  /// The centres of up to `most` of these faces, evenly picked.
  Line some_centres(std::span<const Index> faces, std::size_t most) const;
};

/// Its two banks run the same way, and a station is the same point of the surface on both. The piece of bank
/// 0 lies on the left, and that of bank 1 on the right.
struct Seam {
  std::array<std::vector<Index>, 2> sides;  ///< Per bank, by ascending station.
  std::vector<double> stations;             ///< Per point: the length on the surface up to there.
  std::array<Line, 2> banks;
  std::array<Index, 2> pieces{};
  /// The seams from one fork or tip of the cuts to the next have the same.
  Index run = none;
  /// Per side, if bank 1 is a glue line: the bend of a tab there. That bank then has any side of each face
  /// under it.
  std::vector<double> glued_folds;

  /// Bank 0 is a free edge that lies along another edge of the model, as where three faces meet. It is glued
  /// to the face of bank 1, which need not end there.
  bool is_loose() const { return run == none; }
  bool is_glued() const { return !glued_folds.empty(); }
  /// Whether the bank lies within its piece, and not at its border.
  bool is_inner(Index bank) const { return is_glued() && bank == 1; }
  double length() const { return stations.back(); }
  /// A station beyond an end counts as that end.
  Vec2 point(int bank, double station) const;
  /// The unit vector away from the piece, across the chord from `reach` before a station to `reach` after it.
  Vec2 outward(int bank, double station, double reach) const;
};

/// A tag names a bank: it is twice its seam's index, plus 0 or 1.
struct Seams {
  /// Per side: whether its twin lies elsewhere. A cut that has not opened needs no joint.
  std::vector<std::uint8_t> apart;
  std::vector<std::vector<Index>> loops;  ///< The sides around each piece and each hole.
  std::vector<SegmentIndex> borders;      ///< Per piece: the same sides, each tagged with its index.
  std::vector<Seam> all;                  ///< Listed by their numbers.
  std::vector<Index> bank_of;             ///< Per side: the tag of its bank, or `none`.
  double least_fold = 0;                  ///< An edge that bends by less is not folded.

  Index piece_of(Index tag) const { return all[tag / 2].pieces[tag % 2]; }
  bool is_folded(double angle) const;
  /// Whether the face of this side goes on beyond it, without a cut or a fold.
  bool is_plain(const Mesh& mesh, Index side) const;
};

/// Piece by piece along the outlines, or in the order for gluing.
enum class Numbering { outline, gluing };

/// As someone who sews counts them: from one fork, tip or corner to the next. A turn counts as a corner if it
/// shows over `span` before it and after it, so a fine zigzag has none.
Seams find_curved_seams(const FlatPieces& flat, Numbering numbering, double span);

/// One for each cut edge, and then for each loose one. Edges that follow each other in a straight line,
/// between the same two flat faces, count as one.
Seams find_straight_seams(const FlatPieces& flat, Numbering numbering);

}  // namespace seamline
