// The least room that a glue tab needs: a triangle on its edge. unfold.search keeps one free for each cut,
// and layout.tabs grows the tab from it.
#pragma once

#include <seamline/surface.hpp>

#include <seamline/geometry/plane/flat_triangle.hpp>

namespace seamline {

/// The default of every node that has to know it, in millimetres and as a parameter.
inline constexpr double usual_tab_width = 5;
inline constexpr const char* usual_tab_text = "5mm";
/// In millimetres. A tab that is less deep is hard to fold and to glue.
inline constexpr double good_tab_depth = 2;
/// The two sides of an edge that are closer than this stay one: no blade could pass between them.
inline constexpr double narrowest_cut = 0.01;

/// Seeds are numbered from the deepest to the shallowest. Those of one depth differ in where their tip is.
inline constexpr int tips_per_depth = 3;
inline constexpr int seed_depths = 3;
/// A tab takes this much of its seed for sure. The rest keeps it clear of its neighbours.
inline constexpr double seed_core = 0.87;

/// Per side: 1 more than the number of the seed that has room there, or 0.
inline constexpr Key<std::uint8_t> tab_seed_rows{"flat.seamline.seeds", On::edges};

/// On the right of the side from `from` to `to`, for tabs that are `width` deep at most. The tip is last.
inline FlatTriangle tab_seed(const Vec2& from, const Vec2& to, int seed, double width) {
  constexpr std::array<double, tips_per_depth> tips{0.5, 0.15, 0.85};
  constexpr std::array<double, seed_depths> depths{1, 0.5, 0.2};
  constexpr double slenderest = 1.25;  // Depth over length.
  const double length = norm(to - from);
  const double depth = std::min({1.02 * good_tab_depth, width, slenderest * length}) / seed_core;
  const double out = length > 0 ? depths[seed / tips_per_depth] * depth / length : 0;
  return {to, from, from + tips[seed % tips_per_depth] * (to - from) + out * quarter_turn(from - to)};
}

}  // namespace seamline
