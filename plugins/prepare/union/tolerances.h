#pragma once

#include <algorithm>

namespace seamline::uniting {

/// Lengths in millimetres, from the diagonal of the model's bounding box.
struct Tolerances {
  /// Parts that lie in one plane are told apart by this many different offsets.
  static constexpr int levels = 6;

  /// `gap_share` is the widest gap between faces that touch, over the diagonal.
  Tolerances(double diagonal, double gap_share)
      : size(diagonal),
        gap(gap_share * diagonal),
        noise(2e-6 * diagonal),
        sliver(std::max(5e-4 * diagonal, empty())) {}

  /// How far a part of this level moves outwards.
  double offset(int level) const { return gap * (0.5 + level / 6.0); }
  /// Above all that the offsets can make: a face that is lower has no area once they are taken back.
  double empty() const { return 5 * gap; }

  double size;
  double gap;
  double noise;   ///< What files with floats or six decimals lose.
  double sliver;  ///< A face that is lower cannot be cut out: 0.2 mm on a model of 250 mm.
};

}  // namespace seamline::uniting
