#include "layout/nest/directions.h"

namespace seamline {

std::optional<Vec2> square_axis(std::span<const Vec2> outline) {
  constexpr double parallel = 1e-3;  // In radians.
  const auto side = [&](std::size_t i) { return outline[(i + 1) % outline.size()] - outline[i]; };
  Vec2 longest{};
  for (std::size_t i = 0; i < outline.size(); ++i)
    longest = norm(side(i)) > norm(longest) ? side(i) : longest;
  double majority = 0;
  for (std::size_t i = 0; i < outline.size(); ++i)
    majority +=
        (std::abs(std::remainder(turn(longest, side(i)), pi / 2)) < parallel ? 1 : -1) * norm(side(i));
  return majority > 0 ? std::optional((1 / norm(longest)) * longest) : std::nullopt;
}

std::vector<Vec2> directions_to_try(std::span<const Vec2> hull, const Vec2& room, Turns turns, int count) {
  if (turns == Turns::never) return {{1, 0}};
  if (turns == Turns::half) return {{1, 0}, {-1, 0}};
  if (turns == Turns::quarter) return {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
  const Vec2 first = smallest_box_axis(hull);
  std::vector<Vec2> axes;
  for (int i = 0; i < count; ++i) axes.push_back(in_frame(first, direction(2 * pi * i / count)));
  if (norm(box_along(hull, first).size()) > std::min(room[0], room[1])) {
    const Vec2 best = best_fit_axis(hull, room);
    axes.insert(axes.end(), {{1, 0}, {-1, 0}, best, -1.0 * best});
  }
  return axes;
}

}  // namespace seamline
