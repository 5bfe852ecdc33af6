#include "layout/finish/stretches.h"

#include "layout/finish/material_folds.h"

namespace seamline {
namespace {

/// All are tolerances, in millimetres and radians.
struct StretchSettings {
  double fold_tolerance =
      0.3;                   ///< How far a seam may stray from a straight fold: about the thickness of card.
  double handy_length = 10;  ///< Shorter tabs are fiddly to fold and to glue.
  /// Pieces that meet at less than this are as good as flat there: the facets of a round shape turn as much.
  double least_fold = 8 * pi / 180;
  double most_facet_turn = 20 * pi / 180;  ///< A single edge of such a stretch may turn this much.
};
constexpr StretchSettings folding;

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

/// A seam in space and in the plane. Its functions take and return indices of its points.
class Course {
 public:
  Course(const Mesh& mesh, const Seam& seam) : seam_(seam), points_{mesh.corner(seam.sides[0][0])} {
    for (const Index side : seam.sides[0]) {
      points_.push_back(mesh.corner(next_side(side)));
      bends_.push_back(seam.is_glued() ? seam.glued_folds[bends_.size()] : material_bend(mesh, side).angle);
    }
  }

  /// The ends of the parts. Each goes on for as long as it can.
  std::vector<std::size_t> longest_parts() const {
    std::vector<std::size_t> ends{0};
    for (std::size_t next = 2; next < points_.size(); ++next) {
      const bool is_short = length(ends.back(), next) < folding.handy_length;
      if (!is_straight(ends.back(), next, (is_short ? 2 : 1) * folding.fold_tolerance))
        ends.push_back(next - 1);
    }
    ends.push_back(points_.size() - 1);
    return ends;
  }

  bool is_straight(std::size_t first, std::size_t last, double tolerance) const {
    return follows_chord(points_, first, last, tolerance) &&
           follows_chord(seam_.banks[0], first, last, tolerance) &&
           follows_chord(seam_.banks[1], first, last, tolerance);
  }

  bool is_flat(std::size_t first, std::size_t last) const {
    return std::abs(mean_bend(first, last)) < folding.least_fold &&
           std::ranges::all_of(std::span(bends_).subspan(first, last - first),
                               [](double bend) { return std::abs(bend) < folding.most_facet_turn; });
  }

  /// As a mean of directions, so that a rim which is folded right back does not count as flat.
  double mean_bend(std::size_t first, std::size_t last) const {
    Vec2 sum{};
    for (std::size_t i = first; i < last; ++i) sum += length(i, i + 1) * direction(bends_[i]);
    return turn({1, 0}, sum);
  }

 private:
  double length(std::size_t first, std::size_t last) const {
    return seam_.stations[last] - seam_.stations[first];
  }

  const Seam& seam_;
  std::vector<Vec3> points_;
  std::vector<double> bends_;  ///< Per side.
};

}  // namespace

std::vector<SeamStretch> straight_stretches(const Mesh& mesh, const Seam& seam, double slack) {
  const Course course(mesh, seam);
  const std::vector<std::size_t> ends = course.longest_parts();
  std::vector<SeamStretch> stretches;
  for (std::size_t i = 1; i < ends.size(); ++i) {
    const std::size_t first = ends[i - 1];
    while (i + 1 < ends.size() && course.is_flat(first, ends[i + 1]) &&
           course.is_straight(first, ends[i + 1], slack))
      ++i;
    stretches.push_back({{seam.stations[first], seam.stations[ends[i]]},
                         course.is_flat(first, ends[i]) ? 0 : course.mean_bend(first, ends[i])});
  }
  return stretches;
}

}  // namespace seamline
