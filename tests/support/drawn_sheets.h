// Layouts with drawings, made without any layout node.
#pragma once

#include "io/pages/pages.h"
#include "runtime/node_run.h"

namespace seamline {

inline constexpr double card_side = 30;

/// Separate squares that face up, from the origin on. Each lies at its place, a lower left corner in the
/// plane of uv, on one A4 page whose own corner is at (500, 40).
inline Surface cards_at(const std::vector<Vec2>& places) {
  std::vector<Vec3> positions;
  std::vector<Triangle> triangles;
  std::vector<Vec2> uv;
  for (const Vec2& place : places) {
    const auto first = static_cast<Index>(positions.size());
    const std::array<Vec2, 4> corners{{{0, 0}, {card_side, 0}, {card_side, card_side}, {0, card_side}}};
    for (const Vec2& corner : corners) positions.push_back({corner[0] + first * card_side / 2, corner[1], 0});
    triangles.insert(triangles.end(), {{first, first + 1, first + 2}, {first, first + 2, first + 3}});
    for (const int k : {0, 1, 2, 0, 2, 3}) uv.push_back(place + corners[k]);
  }
  return Context(&runtime::host_table(), nullptr)
      .surface(positions, triangles)
      .with(arrays::uv, uv)
      .with(arrays::sheet, std::vector<Index>(places.size()))
      .with(arrays::sheet_box, {{500, 40, 210, 297}})
      .with(arrays::sheet_margin, {10});
}

/// One piece with a path of each role and a label, on A4.
inline Sheet drawn_sheet() {
  return {{},
          {},
          {{{0, Role::outline, {{20, 30}, {60, 30}, {65, 35}, {65, 55}, {60, 60}, {20, 60}}},
            {0, Role::hole, {{25, 35}, {25, 38}, {28, 35}}},
            {0, Role::slit, {{30, 32}, {35, 32}}},
            {0, Role::mountain, {{60, 30}, {60, 60}}},
            {0, Role::valley, {{40, 30}, {40, 60}}},
            {0, Role::mark, {{22, 50}, {26, 50}}},
            {0, Role::tab, {{60, 30}, {65, 35}, {65, 55}, {60, 60}}},
            {0, Role::arrow, {{22, 58}, {38, 58}}}},
           {{0, "137B", {50, 45}, {0.6, 0.8}, 3}}}};
}

}  // namespace seamline
