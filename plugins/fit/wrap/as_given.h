// A shape that is developable between its creases already needs seams, and no fitting.
#pragma once

#include <functional>
#include <optional>

#include "fit/wrap/target.h"

namespace seamline::wrapping {

struct AsGiven {
  std::vector<std::uint8_t> borders;  ///< Per side: the given seams, and the creases that are cut.
  std::vector<std::uint8_t> all;      ///< With the slits to tips and across rings.
  std::vector<Vec3> positions;        ///< Empty unless they had to move.
};

/// Nothing unless at most `patches` lie flat without overlap, with no vertex moved by more than `slack`.
/// Where the creases would make more, straight ones become folds, the longest first. `poll` may throw.
std::optional<AsGiven> take_as_given(const Marked& marked, std::optional<std::size_t> patches, double slack,
                                     const std::function<void()>& poll);

}  // namespace seamline::wrapping
