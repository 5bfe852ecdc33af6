#include "flatten/bff/corners.h"

#include <seamline/geometry/plane/polygon.hpp>

namespace seamline {

std::vector<std::size_t> choose_corners(std::span<const Vec2> outline, std::size_t count) {
  constexpr std::size_t starts = 16;
  constexpr int max_sweeps = 100;
  const std::size_t n = outline.size();
  std::vector<std::size_t> best;
  double largest = -infinity;
  for (std::size_t start = 0; start < starts; ++start) {
    std::vector<std::size_t> corners(count);
    for (std::size_t k = 0; k < count; ++k) corners[k] = (k * n / count + start * n / starts) % n;
    // Each corner in turn goes to the best point between its neighbours.
    bool moved = true;
    for (int sweep = 0; sweep < max_sweeps && moved; ++sweep) {
      moved = false;
      for (std::size_t k = 0; k < count; ++k) {
        const std::size_t before = corners[(k + count - 1) % count];
        const std::size_t after = corners[(k + 1) % count];
        const auto area = [&](std::size_t i) { return orient(outline[before], outline[i], outline[after]); };
        const double noise = 1e-9 * dot(outline[after] - outline[before], outline[after] - outline[before]);
        for (std::size_t i = (before + 1) % n; i != after; i = (i + 1) % n) {
          if (area(i) <= area(corners[k]) + noise) continue;
          corners[k] = i;
          moved = true;
        }
      }
    }
    std::vector<Vec2> polygon(count);
    for (std::size_t k = 0; k < count; ++k) polygon[k] = outline[corners[k]];
    if (const double area = signed_area(polygon); best.empty() || area > largest * (1 + 1e-9)) {
      largest = area;
      best = corners;
    }
  }
  return best;
}

}  // namespace seamline
