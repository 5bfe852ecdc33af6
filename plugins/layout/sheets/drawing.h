// What is drawn on flat pieces and cut around them. Layout nodes make it, and the writers put it on pages.
#pragma once

#include <optional>
#include <seamline/surface.hpp>

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

enum class Role {
  outline,   ///< Closed and counter-clockwise, around the faces and tabs. One per piece.
  hole,      ///< Closed and clockwise.
  slit,      ///< An open cut.
  mountain,  ///< A straight fold, as seen from the outside of the model.
  valley,
  mark,    ///< A thin open line that is drawn, and neither cut nor folded.
  tab,     ///< Closed: the area that takes glue. Its border is in the other paths already.
  arrow,   ///< Open, with its head at the last point. Two that are glued together have the same tint.
  sewing,  ///< Open, or ending on its first point: where the surface ends and the allowance begins.
  match,   ///< Likewise: a notch, or the ring around the end of a seam.
  grain,   ///< Open: a stroke of the arrow along the grain.
};

/// One row, on a pattern: the width of its seam allowance, and its pieces' area with that.
inline constexpr Key<Vec2> pattern_row{"flat.seamline.pattern", On::nothing};

/// How the pieces of a pattern are joined. Those of stiff sheet are glued by tabs, or meet edge to edge.
enum class Joinery : std::uint8_t { sewn, tabs, butt };

/// One row, on a pattern.
inline constexpr Key<std::uint8_t> joint_row{"flat.seamline.joint", On::nothing};

/// Nothing for a layout that is no pattern.
inline std::optional<Joinery> joint_of(const Surface& layout) {
  const auto row = layout.get(joint_row);
  return row.empty() ? std::nullopt : std::optional(static_cast<Joinery>(row[0]));
}

/// The tint of a mountain or a valley that is no crease, but one of the rulings of a smooth bend.
inline constexpr Index ruling_tint = 1;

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

/// What stands on `piece` beside a cut with this number: with the partner's name if that is another piece, or
/// else with a full stop if it reads as another number when it is upside down.
std::string number_text(std::size_t number, Index piece, Index partner);

/// What stands on a piece: its name, likewise with a full stop.
std::string name_text(Index piece);

/// Of the holes of each piece, makes the one with the largest signed area its outline.
void mark_outlines(Drawing& drawing);

/// The drawing is tied to the pieces, so it follows when a later node turns and moves them.
Surface with_drawing(const Surface& flat, const Drawing& drawing);

/// Where the pieces lie now. A surface that has no drawing gives the bare outlines of its pieces. Throws if
/// the pieces have changed shape since the drawing was made.
Drawing drawing_of(const Surface& flat);

}  // namespace seamline
