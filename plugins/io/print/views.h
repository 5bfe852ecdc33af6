// The model from several sides, with each piece in its own colour and named.
#pragma once

#include <functional>

#include "io/print/typeface.h"

namespace seamline {

/// Pale enough for black names. The eye finds green brighter than red and blue, so it is dimmed.
inline Rgb piece_colour(Index piece) {
  const Rgb colour = nth_colour(piece, piece % 3 == 1 ? 0.4 : 0.5, 1);
  return {colour[0], 0.26 + 0.62 * colour[1], 0.96 * colour[2]};
}

/// Two large views above four small ones, within `area`. `scale` is that of lines and names, and `up` is the
/// model's upward direction. poll() is called from any thread, and may throw.
Group model_views(const Surface& layout, const Box<2>& area, double scale, const Vec3& up,
                  const Typeface& typeface, const std::function<void()>& poll);

}  // namespace seamline
