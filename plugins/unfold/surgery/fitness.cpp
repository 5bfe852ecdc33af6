#include "unfold/surgery/fitness.h"

#include <seamline/geometry/mesh/outlines.hpp>
#include <seamline/geometry/plane/calipers.hpp>
#include <seamline/geometry/plane/polygon.hpp>

namespace seamline {
namespace {

using Outlines = std::vector<std::vector<Index>>;

constexpr double sheet_aspect = std::numbers::sqrt2;
/// By this factor the sheet grows until the patches fit.
constexpr double sheet_growth = 1.02;

/// The sides of the smallest box around an outline, the longer side first.
Vec2 box_size(const Quilt& quilt, std::span<const Index> outline) {
  std::vector<Vec2> points;
  for (const Index side : outline) points.push_back(quilt.corner(side));
  const std::vector<Vec2> hull = convex_hull(std::move(points));
  return box_along(hull, smallest_box_axis(hull)).size();
}

/// With the boxes in rows. The tallest come first.
bool fit_on_sheet(std::span<const Vec2> sizes, double width) {
  Vec2 used{infinity, 0};
  for (const Vec2& size : sizes) {
    if (used[0] + size[0] > width) used = {0, used[1] + size[1]};
    used[0] += size[0];
  }
  return sheet_aspect * used[1] <= width;
}

double margin_of(const Quilt& quilt, const Outlines& outlines) {
  if (quilt.hinges().area <= 0) return 1;
  std::vector<Vec2> sizes;
  double width = std::sqrt(sheet_aspect * quilt.hinges().area);
  for (const auto& outline : outlines) {
    const Vec2 size = sizes.emplace_back(box_size(quilt, outline));
    width = std::max({width, size[0], sheet_aspect * size[1]});
  }
  std::stable_sort(sizes.begin(), sizes.end(), [](const Vec2& a, const Vec2& b) { return a[1] > b[1]; });
  while (!fit_on_sheet(sizes, width)) width *= sheet_growth;
  return 1 - sheet_aspect * quilt.hinges().area / (width * width);
}

/// Counts the sides between the two of a cut, the shorter way round. Two patches are half of all sides apart.
double distance_of(const Quilt& quilt, const Outlines& outlines) {
  const auto twin = quilt.hinges().mesh.twin;
  std::vector<double> place(twin.size());
  double sides = 0;
  for (const auto& outline : outlines) {
    for (const Index side : outline) place[side] = sides++;
  }
  double sum = 0;
  double cuts = 0;
  for (const auto& outline : outlines) {
    for (const Index side : outline) {
      if (twin[side] == none || twin[side] < side) continue;
      const double way = std::abs(place[side] - place[twin[side]]);
      const bool one_patch = quilt.patch_of(side / 3) == quilt.patch_of(twin[side] / 3);
      sum += one_patch ? std::min(way, static_cast<double>(outline.size()) - way) - 1 : sides / 2;
      ++cuts;
    }
  }
  return cuts > 0 ? sum / cuts / sides : 0;
}

}  // namespace

Fitness fitness_of(const Quilt& quilt) {
  std::vector<std::uint8_t> cut(quilt.joined().begin(), quilt.joined().end());
  for (std::uint8_t& mark : cut) mark ^= 1;
  const Outlines outlines = outline_sides(quilt.hinges().mesh.twin, cut);
  double largest = 0;
  for (const auto& outline : outlines) largest = std::max<double>(largest, quilt.patch_size(outline[0] / 3));
  return {static_cast<double>(quilt.patch_count()), 1 - largest / quilt.hinges().face_count(),
          margin_of(quilt, outlines), distance_of(quilt, outlines)};
}

}  // namespace seamline
