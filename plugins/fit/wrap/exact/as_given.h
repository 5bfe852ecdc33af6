// A shape that is developable between its creases already needs seams, and no fitting.
#pragma once

#include <functional>
#include <optional>

#include "fit/wrap/shell/target.h"

namespace seamline::wrapping {

struct AsGiven {
  std::vector<std::uint8_t> borders;  ///< Per side: the given seams, and the creases that are cut.
  std::vector<std::uint8_t> all;      ///< With the slits to tips and across rings.
  std::vector<Vec3> positions;        ///< Empty unless they had to move.
};

struct AsGivenOptions {
  std::optional<std::size_t> patches;  ///< At most.
  double slack = 0;                    ///< How far a vertex may move.
  double least_area = 0;               ///< A piece with less area is too small to cut out.
  bool faceted = false;                ///< Whether each corner gets a slit, so that any shape will do.
  std::function<void()> poll = [] {};  ///< It may throw.
};

/// Nothing unless the patches lie flat, and without overlap if their number is limited. Where the creases
/// would make too many or too small ones, straight creases become folds, the longest first.
std::optional<AsGiven> take_as_given(const Marked& marked, const AsGivenOptions& options);

}  // namespace seamline::wrapping
