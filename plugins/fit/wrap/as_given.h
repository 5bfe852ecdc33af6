// A shape that is developable between its creases already needs seams, and no fitting.
#pragma once

#include <optional>

#include "fit/wrap/target.h"

namespace seamline::wrapping {

struct ExactSeams {
  std::vector<std::uint8_t> borders;  ///< Per side: the given seams, and the creases that are cut.
  std::vector<std::uint8_t> all;      ///< With the slits to tips and across rings.
};

/// Nothing unless at most `patches` lie flat without overlap. Where the creases would make more, straight
/// ones become folds, the longest first.
std::optional<ExactSeams> seams_as_given(const Marked& marked, std::optional<std::size_t> patches);

}  // namespace seamline::wrapping
