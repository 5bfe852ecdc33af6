// What is drawn on flat pieces and cut around them. Layout nodes make it, and the writers put it on pages.
#pragma once

#include <seamline/surface.hpp>

#include "geometry/mesh.h"

namespace seamline {

enum class Role {
  outline,   ///< Closed and counter-clockwise, around the faces and tabs. One per piece.
  hole,      ///< Closed and clockwise.
  slit,      ///< An open cut.
  mountain,  ///< A straight fold, as seen from the outside of the model.
  valley,
  mark,   ///< A thin open line that is drawn, and neither cut nor folded.
  tab,    ///< Closed: the area that takes glue. Its border is in the other paths already.
  arrow,  ///< Open, with its head at the last point. Two that are glued together have the same tint.
};

/// A closed path does not repeat its first point.
struct Path {
  Index piece = 0;
  Role role = Role::outline;
  std::vector<Vec2> points;
  Index tint = 0;
};

/// ASCII text, which a writer must keep within a box of width() by `height`.
struct Label {
  Index piece = 0;
  std::string text;
  Vec2 centre{};
  Vec2 axis{1, 0};    ///< The direction of reading.
  double height = 0;  ///< Of digits and capitals.

  double width() const { return 0.75 * height * static_cast<double>(text.size()); }
};

/// In the plane of the surface's uv.
struct Drawing {
  std::vector<Path> paths;
  std::vector<Label> labels;
};

/// A, B, ..., Z, AA, AB, ..., without the letters that look like digits.
std::string piece_name(Index piece);

/// The sides around each piece and each hole, in order, with the faces on their left. `cut` is per side.
std::vector<std::vector<Index>> outline_sides(std::span<const Index> twin, std::span<const std::uint8_t> cut);

/// Of the holes of each piece, makes the one with the largest signed area its outline.
void mark_outlines(Drawing& drawing);

/// The drawing is tied to the pieces, so it follows when a later node turns and moves them.
Surface with_drawing(const Surface& flat, const Drawing& drawing);

/// Where the pieces lie now. A surface that has no drawing gives the bare outlines of its pieces. Throws if
/// the pieces have changed shape since the drawing was made.
Drawing drawing_of(const Surface& flat);

}  // namespace seamline
