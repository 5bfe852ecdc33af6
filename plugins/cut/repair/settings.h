// What the repair loop aims at, and what it may spend.
#pragma once

#include <optional>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline::cutting {

/// The share of the area that may exceed the strain limit, as in the measure strain_p99_pct.
inline constexpr double exempt_share = 0.01;

/// The pieces that their hollows are no reason to divide.
enum class Whole {
  compact,  ///< A lone piece that nearly fills its square.
  flat,     ///< One that lies flat anyway, or has no seam.
};

struct RepairSettings {
  // Limits.
  double strain = infinity;
  bool at_true_size = false;  ///< The strain limit holds there too, and not only at the mean scale.
  double distortion = infinity;
  double least_width = 0;  ///< A face that keeps a smaller share of its width is crushed.
  bool allows_overlap = false;
  std::optional<Vec2> room;   ///< The size that each piece must fit into in some direction, in millimetres.
  double tabs = 0;            ///< What each side of a seam may need of the room.
  double smallest_piece = 0;  ///< Share of the area. A smaller piece is made only if nothing else helps.
  double narrowest_neck = 0;  ///< The shortest seam that a piece may hang by, over the root of its area.

  // Prices, as lengths of cut over the root of the area.
  double tip_price = 0;     ///< For each loose end of a seam.
  double turn_price = 0;    ///< For each full turn of an outline.
  double piece_price = 0;   ///< For each piece.
  double strain_price = 0;  ///< For the whole surface at twice the limit. It is due on the exempt share too.
  double hollow_price = 0;  ///< For hollows as large as the whole surface.
  Whole whole = Whole::compact;
  bool slices = false;  ///< The material is a roll, and the edges are short enough to cut strips for it.

  // Budgets.
  std::size_t most_rounds = SIZE_MAX;        ///< Flattenings.
  std::size_t most_small_pieces = SIZE_MAX;  ///< With more, no further cuts are made against strain.
  /// Factors on the smallest piece, for one attempt at dividing after another. The cheapest cut often takes
  /// off a piece that is only just large enough, and is too small once the cut is pulled taut.
  std::vector<double> small_piece_margins{1};

  /// What is left of the room to a piece that has seams all round.
  std::optional<Vec2> inner_room() const {
    return room ? std::optional(*room - Vec2{2 * tabs, 2 * tabs}) : room;
  }
  /// A dart has one tip, and turns the outline about once.
  double dart_price() const { return tip_price + turn_price; }
  /// For a piece with this share of the area.
  double price_of_piece(double share) const;
  /// For one whose convex hull has the share `hull`.
  double price_of_hollows(double share, double hull) const;
};

/// For a cutter that has a method of its own, and wants a layout without folds and needless pieces.
RepairSettings settings_against_folds();

}  // namespace seamline::cutting
