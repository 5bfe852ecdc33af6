// The least room that a glue tab needs: a triangle on its edge. unfold.search keeps one free for each cut,
// and layout.tabs grows the tab from it.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include <seamline/geometry/plane/flat_triangle.hpp>

namespace seamline {

/// The default of every node that has to know it, in millimetres and as a parameter.
inline constexpr double usual_tab_width = 5;
inline constexpr const char* usual_tab_text = "5mm";
/// A depth in millimetres. A tab that is less deep is hard to fold and to glue.
inline constexpr double good_tab_depth = 2;
/// The two sides of an edge that are closer than this stay one: no blade could pass between them.
inline constexpr double narrowest_cut = 0.01;

/// Seeds are numbered from the deepest to the shallowest. Those of one depth differ in where their tip is.
inline constexpr int tips_per_depth = 3;
inline constexpr int seed_depths = 3;
/// A tab takes this much of its seed for sure. The rest keeps it clear of its neighbours.
inline constexpr double seed_core = 0.87;

/// The depth and the tip of a seed, as in arrays::flat_tab_room, for tabs that are `width` deep at most.
inline Vec2 seed_room(double length, int seed, double width) {
  constexpr std::array<double, tips_per_depth> tips{0.5, 0.15, 0.85};
  constexpr std::array<double, seed_depths> depths{1, 0.5, 0.2};
  constexpr double slenderest = 1.25;  // Depth over length.
  const double depth = std::min({1.02 * good_tab_depth, width, slenderest * length}) / seed_core;
  return {depths[seed / tips_per_depth] * depth, tips[seed % tips_per_depth]};
}

/// On the right of the side from `from` to `to`. The tip is last.
inline FlatTriangle room_triangle(const Vec2& from, const Vec2& to, const Vec2& room) {
  const double length = norm(to - from);
  return {to, from,
          from + room[1] * (to - from) + (length > 0 ? room[0] / length : 0) * quarter_turn(from - to)};
}

inline FlatTriangle tab_seed(const Vec2& from, const Vec2& to, int seed, double width) {
  return room_triangle(from, to, seed_room(norm(to - from), seed, width));
}

/// The rows of arrays::flat_tab_room. `seeds` has for each side 1 more than the number of its seed, or 0.
inline std::vector<Vec2> tab_rooms(const Mesh& mesh, std::span<const std::uint8_t> seeds, double width) {
  std::vector<Vec2> rooms(seeds.size());
  for (Index side = 0; side < seeds.size(); ++side) {
    if (seeds[side] != 0) rooms[side] = seed_room(mesh.length(side), seeds[side] - 1, width);
  }
  return rooms;
}

}  // namespace seamline
