// What --trim says: which sides of which planes to keep.
#pragma once

#include <string>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// One side of a plane across an axis.
struct HalfSpace {
  int axis = 0;
  double sign = 1;  ///< 1 for above `place`, -1 for below.
  double place = 0;

  /// Positive inside.
  double height(const Vec3& point) const { return sign * (point[axis] - place); }
};

struct TrimCondition {
  HalfSpace side;
  bool is_share = false;  ///< Then the place is a share of the bounding box.

  HalfSpace within(const Box<3>& bounds) const;
};

/// A point stays if one of these holds.
struct TrimClause {
  std::vector<TrimCondition> any;
  std::string text;  ///< As it was written.
};

/// All clauses must hold: "z>20mm, x<=60% or y>-1in". Throws Refused.
std::vector<TrimClause> parse_trim(std::string_view text);

}  // namespace seamline
