// Glue tabs that lie on no face and on no other tab.
#pragma once

#include <functional>

#include "layout/tabs/cut_net.h"

namespace seamline {

/// Convex and counter-clockwise. Its first and last points lie on its side, in that order.
struct Tab {
  std::vector<Vec2> points;  ///< None on a side without a tab.
  double depth = 0;
};

/// Per side. Each cut gets a tab on one of its sides, at most `width` deep, unless neither has any room. So
/// does each loose edge. `seeds` is as arrays::flat_tab_room has them, or empty. Calls tick() now and then.
std::vector<Tab> make_tabs(const CutNet& net, double width, std::span<const Vec2> seeds,
                           const std::function<void()>& tick);

}  // namespace seamline
