#include "layout/nest/texels.h"

#include <numeric>

#include <seamline/geometry/mesh/overlap.hpp>
#include <seamline/geometry/plane/polygon.hpp>
#include "layout/nest/outline.h"

namespace seamline {

bool covers_a_texel_centre(const Loops& loops) {
  Box<2> box;
  for (const std::vector<Vec2>& loop : loops) box.add(bounds_of(loop));
  std::vector<double> crossings;
  for (auto row = static_cast<int>(std::ceil(box.low[1] - 0.5)); row + 0.5 <= box.high[1]; ++row) {
    const double y = row + 0.5;
    crossings.clear();
    for (const std::vector<Vec2>& loop : loops) {
      for (std::size_t i = 0; i < loop.size(); ++i) {
        const Vec2& a = loop[i];
        const Vec2& b = loop[(i + 1) % loop.size()];
        if ((a[1] <= y) != (b[1] <= y))
          crossings.push_back(a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]));
      }
    }
    std::ranges::sort(crossings);
    for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
      if (std::ceil(crossings[i] - 0.5) + 0.5 <= crossings[i + 1]) return true;
    }
  }
  return false;
}

// A shape without holes holds a circle whose radius is its area over its perimeter, and no point is further
// from a centre than half of a texel's diagonal.
double growth_to_cover(const Loops& loops) {
  double perimeter = 0;
  for (const std::vector<Vec2>& loop : loops) {
    const std::vector<double> sides = side_lengths(loop);
    perimeter = std::accumulate(sides.begin(), sides.end(), perimeter);
  }
  return std::numbers::sqrt2 / 2 * perimeter / area_within(loops);
}

}  // namespace seamline
