// Glue tabs along curved seams: a row of teeth on one bank of each.
#pragma once

#include <functional>

#include "layout/finish/bends.h"

namespace seamline {

/// A trapezoid: the start of its foot, the two ends of its top, and the end of its foot.
using Trapezoid = std::array<Vec2, 4>;

struct Tooth {
  Index bank = 0;            ///< As in Seams::bank_of.
  Vec2 stations{};           ///< Of its foot, ascending.
  std::vector<Index> sides;  ///< Those that it stands on. They and the corners run as the outline does.
  Trapezoid corners{};
  Trapezoid glued{};  ///< Where these corners come to lie under the other bank's piece.
  double angle = 0;   ///< Of its fold, as in SeamStretch.
};

/// A part of a seam that has no room for a tooth.
struct BareStretch {
  Index seam = 0;
  Vec2 stations{};

  double length() const { return stations[1] - stations[0]; }
};

struct Teeth {
  std::vector<Tooth> all;  ///< Those of a seam are together, by ascending station.
  std::vector<BareStretch> bare;
};

/// A tooth is at most `depth` deep. In the plane it is clear of its piece and of all other teeth. Glued, it
/// lies within the other piece, across no sharp bend and on no other tooth. poll() may throw.
Teeth find_teeth(const FlatPieces& flat, const Seams& seams, std::span<const BendLine> bends, double depth,
                 const std::function<void()>& poll);

/// The line around one of Seams::loops and those of the `teeth` that stand on it.
Line toothed_loop(std::span<const Vec2> uv, std::span<const Index> loop, std::span<const Tooth> teeth);

}  // namespace seamline
