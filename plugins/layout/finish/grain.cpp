#include "layout/finish/grain.h"

#include <seamline/geometry/plane/polygon.hpp>

namespace seamline {
namespace {

/// An axis that leans on a piece by less than about 13 degrees, or all ways alike, gives it no direction.
constexpr double least_lean = 0.05;

// By rotating calipers: the narrowest width is at a side of the hull.
Vec2 lengthwise(const Line& hull) {
  const std::size_t n = hull.size();
  std::pair<double, Vec2> best{infinity, {0, 1}};
  for (std::size_t i = 0, far = 1; n > 1 && i < n; ++i) {
    const Vec2 side = hull[(i + 1) % n] - hull[i];
    if (norm(side) == 0) continue;
    far = std::max(far, i + 1);
    while (far < i + n && cross(side, hull[(far + 1) % n] - hull[far % n]) >= 0) ++far;
    best = std::min(best, {cross(side, hull[far % n] - hull[i]) / norm(side), (1 / norm(side)) * side});
  }
  return best.second;
}

/// Sums, by area, over the gradients of one coordinate of the model.
struct Slopes {
  double area = 0;
  Vec2 plain{};
  Vec2 squared{};  ///< As complex numbers, so that opposite ones agree.
};

std::vector<Slopes> slopes_of(const FlatPieces& flat, int axis) {
  std::vector<Slopes> slopes(flat.count());
  for (Index face = 0; face < flat.piece.size(); ++face) {
    const double area = flat_orientation(flat.uv, face) / 2;
    if (!(area > 0)) continue;
    Vec2 slope{};
    for (Index corner = 3 * face + 1; corner < 3 * face + 3; ++corner) {
      const double rise = flat.mesh.corner(corner)[axis] - flat.mesh.corner(3 * face)[axis];
      slope += rise / (2 * area) * quarter_turn(flat.uv[previous_side(corner)] - flat.uv[next_side(corner)]);
    }
    if (norm(slope) > 1) slope = (1 / norm(slope)) * slope;  // Only where the face is squeezed.
    Slopes& sum = slopes[flat.piece[face]];
    sum.area += area;
    sum.plain += area * slope;
    sum.squared += area * Vec2{slope[0] * slope[0] - slope[1] * slope[1], 2 * slope[0] * slope[1]};
  }
  return slopes;
}

}  // namespace

std::vector<PieceGrain> find_grain(const FlatPieces& flat, Grain grain) {
  std::vector<Line> borders(flat.count());
  for (Index side = 0; side < flat.uv.size(); ++side) {
    if (flat.mesh.twin[side] == none || flat.seam[side] != 0)
      borders[flat.piece[side / 3]].push_back(flat.uv[side]);
  }
  std::vector<PieceGrain> all;
  for (const Line& border : borders)
    all.push_back({border.empty() ? Vec2{0, 1} : lengthwise(convex_hull(border))});
  if (grain == Grain::length || grain == Grain::free) return all;
  const std::vector<Slopes> slopes = slopes_of(flat, static_cast<int>(grain) - static_cast<int>(Grain::x));
  for (std::size_t piece = 0; piece < all.size(); ++piece) {
    const Slopes& sum = slopes[piece];
    if (!(norm(sum.squared) > least_lean * sum.area)) continue;
    const Vec2 way = direction(turn({1, 0}, sum.squared) / 2);
    all[piece] = {dot(way, sum.plain) < 0 ? -1.0 * way : way, true};
  }
  return all;
}

}  // namespace seamline
