// The three shapes of joint: one tab on a straight seam, a row of teeth on a curved one, and an allowance.
// poll() is called now and then, and may throw.
#pragma once

#include <functional>

#include "layout/finish/bends.h"

namespace seamline {

/// A convex flap that is glued under the other bank's piece. A tooth is one too.
struct Tab {
  Index bank = 0;            ///< Its tag.
  Vec2 stations{};           ///< Those of its stretch of the seam, ascending.
  std::vector<Index> sides;  ///< Those that it stands on. They and the corners run as the outline does.
  Line corners;              ///< From one end of its foot to the other.
  Line glued;                ///< Where a tooth's corners come to lie under the other bank's piece.
  double depth = 0;
  double angle = 0;  ///< The radians of its fold: positive for a mountain, and 0 if it needs none.
};

/// A part of a seam that has no room for a tab.
struct BareStretch {
  Index seam = 0;
  Vec2 stations{};

  double length() const { return stations[1] - stations[0]; }
};

struct TabSet {
  std::vector<Tab> all;  ///< Those of a seam are together, by ascending station.
  std::vector<BareStretch> bare;
};

/// One on a bank of each straight seam, at most `depth` deep. It lies on no face and on no other tab.
TabSet find_tabs(const FlatPieces& flat, const Seams& seams, double depth, const std::function<void()>& poll);

/// A row on one bank of each seam, at most `depth` deep. In the plane a tooth is clear of its piece and of
/// all other teeth. Glued, it lies within the other piece, across no sharp bend and on no other tooth.
TabSet find_teeth(const Mesh& mesh, const Seams& seams, std::span<const BendLine> bends, double depth,
                  const std::function<void()>& poll);

/// Simple loops around all that is within `width` of a piece, which lies on the left of its `loops`. The
/// outline is counter-clockwise, and holes are clockwise. Corners are round, so the piece grows by no more
/// than `width` in any direction. Gaps and holes that are too small to cut are filled.
std::vector<Line> grown_by(const std::vector<Line>& loops, double width);

}  // namespace seamline
