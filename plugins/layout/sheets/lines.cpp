#include "layout/sheets/lines.h"

namespace seamline {

Line circle_line(const Vec2& centre, double radius) {
  constexpr int sides = 20;
  Line loop;
  for (int i = 0; i < sides; ++i) loop.push_back(centre + radius * direction(2 * pi * i / sides));
  return closed_line(loop);
}

Line simplified(const Line& line, double tolerance) {
  if (line.size() < 3) return line;
  Line kept{line[0]};
  std::vector<std::size_t> ends{line.size() - 1};
  for (std::size_t start = 0; !ends.empty();) {
    std::pair<double, std::size_t> furthest{};
    for (std::size_t i = start + 1; i < ends.back(); ++i)
      furthest = std::max(furthest, {squared_distance(line[i], line[start], line[ends.back()]), i});
    if (furthest.first > tolerance * tolerance) {
      ends.push_back(furthest.second);
    } else {
      start = ends.back();
      ends.pop_back();
      kept.push_back(line[start]);
    }
  }
  return kept;
}

std::optional<Vec2> shares_within(const Box<2>& box, const Vec2& a, const Vec2& b) {
  Vec2 shares{0, 1};
  for (int k = 0; k < 2; ++k) {
    if (a[k] == b[k]) {
      if (a[k] < box.low[k] || a[k] > box.high[k]) return std::nullopt;
      continue;
    }
    const double low = (box.low[k] - a[k]) / (b[k] - a[k]);
    const double high = (box.high[k] - a[k]) / (b[k] - a[k]);
    shares = {std::max(shares[0], std::min(low, high)), std::min(shares[1], std::max(low, high))};
  }
  return shares[0] <= shares[1] ? std::optional(shares) : std::nullopt;
}

}  // namespace seamline
