#pragma once

#include <optional>

#include <seamline/geometry/vec.hpp>

namespace seamline::cutting {

/// The share of the area that may exceed the strain limit, as in the measure strain_p99_pct.
inline constexpr double exempt_share = 0.01;

/// What a layout must keep to, and what its seams are weighed against. Prices are lengths of cut, over the
/// root of the area.
struct Limits {
  double strain = infinity;
  double distortion = infinity;
  std::optional<Vec2> room;   ///< In millimetres: what each piece must fit into, in some direction.
  double smallest_piece = 0;  ///< Of the area. A smaller piece is made only if nothing else helps.
  /// Then the price of a tip is due for each full turn of an outline, and a piece that lies flat anyway stays
  /// whole.
  bool is_for_sewing = false;
  double tip_price = 0;
  double piece_price = 0;
  double hollow_price = 0;  ///< Of hollows as large as the whole surface.

  /// Of a piece with this share of the area.
  double price_of_piece(double share) const;
  /// Of one whose convex hull has the share `hull`.
  double price_of_hollows(double share, double hull) const;
};

}  // namespace seamline::cutting
