#include "layout/allowance/stretches.h"

namespace seamline {
namespace {

/// In millimetres. Fingers can hardly fold a shorter tab.
constexpr double handy_length = 6;
constexpr int evening_steps = 8;

/// Whether the points between `first` and `last` keep near their chord, and never go back along it.
template <std::size_t N>
bool follows_chord(const std::vector<Vec<N>>& points, std::size_t first, std::size_t last, double tolerance) {
  const Vec<N> chord = points[last] - points[first];
  for (std::size_t i = first; i < last; ++i) {
    if (dot(points[i + 1] - points[i], chord) < 0 ||
        squared_distance(points[i], points[first], points[last]) > tolerance * tolerance)
      return false;
  }
  return true;
}

/// Each part goes on for as long as it can.
std::vector<double> longest_stretches(const Seam& seam, const std::vector<Vec3>& course, double tolerance) {
  const auto is_straight = [&](std::size_t first, std::size_t last) {
    const double own = seam.stations[last] - seam.stations[first] < handy_length ? 2 * tolerance : tolerance;
    return follows_chord(course, first, last, own) && follows_chord(seam.banks[0], first, last, own) &&
           follows_chord(seam.banks[1], first, last, own);
  };
  std::vector<double> ends{0};
  for (std::size_t first = 0, last = 1; last < course.size(); ++last) {
    if (last + 1 < course.size() && is_straight(first, last + 1)) continue;
    ends.push_back(seam.stations[last]);
    first = last;
  }
  return ends;
}

}  // namespace

std::vector<double> straight_stretches(const Mesh& mesh, const Seam& seam) {
  std::vector<Vec3> course{mesh.corner(seam.sides[0])};
  for (const Index side : seam.sides) course.push_back(mesh.corner(next_side(side)));
  std::vector<double> ends = longest_stretches(seam, course, fold_tolerance);
  // The least tolerance that takes no more parts leaves no stub at the end.
  Vec2 range{0, fold_tolerance};
  for (int step = 0; step < evening_steps && ends.size() > 2; ++step) {
    const double middle = (range[0] + range[1]) / 2;
    std::vector<double> tighter = longest_stretches(seam, course, middle);
    const bool as_few = tighter.size() <= ends.size();
    range[as_few ? 1 : 0] = middle;
    if (as_few) ends = std::move(tighter);
  }
  return ends;
}

}  // namespace seamline
