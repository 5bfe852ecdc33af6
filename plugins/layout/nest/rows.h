// Shapes and free space as intervals of x in rows of equal height. Only y is rounded, always to the safe
// side.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// Closed polygons. The inside is where their winding numbers do not add up to 0.
using Loops = std::vector<std::vector<Vec2>>;

struct Run {
  int row = 0;
  double low = 0;
  double high = 0;
};

struct Rows {
  double height = 1;  ///< Row r reaches from r * height to (r + 1) * height.
  int count = 0;
};

/// In each row, the x of all points that lie inside the loops or within `reach` of them. The runs are
/// disjoint.
std::vector<Run> cover(const Loops& loops, double reach, const Rows& rows);

/// The same runs, in the order in which Space::leftmost() finds a collision soonest.
std::vector<Run> in_testing_order(std::vector<Run> runs);

/// The centroid of the runs' area.
Vec2 centre_of(std::span<const Run> runs, double row_height);

/// What is still free of a rectangle that starts at the origin.
class Space {
 public:
  Space(double width, int rows);

  /// To at least so many rows.
  void grow(int rows);
  void take(const Run& run);

  /// The least x from `least` to `most` at which all runs are free, once raised by `rise` rows. Adds its work
  /// to `steps`.
  std::optional<double> leftmost(std::span<const Run> runs, int rise, double most, std::size_t& steps,
                                 double least = 0) const;

 private:
  double width_;
  std::vector<std::vector<Run>> free_;  ///< Per row, from left to right.
  std::vector<double> widest_;          ///< Per row.
};

}  // namespace seamline
