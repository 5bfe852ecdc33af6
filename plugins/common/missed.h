// A missed limit that several nodes of a graph may come upon, and that the user should hear of once.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <seamline/sdk.hpp>
#include "common/digits.h"

namespace seamline {

/// As Context::missed(), but only a note if a node before this one has missed the same `subject`: strain,
/// error, pieces, roll, overlap or flips. Each `advice` names a flag, and the host appends the first whose
/// flag the graph has.
inline void miss_limit(const Context& context, const std::string& subject, const std::string& message,
                       const std::vector<std::string>& advice = {}) {
  std::string json = "[\"" + subject + '"';
  for (const std::string& words : advice) json += ", \"" + words + '"';
  context.detail("seamline.limit", json + "]");
  context.missed(message);
}

/// The least number of so many digits that is no smaller, so that it serves as a limit.
inline double rounded_up(double value, int digits = 3) {
  if (!(value > 0) || std::isinf(value)) return value;
  const double step = std::pow(10.0, std::floor(std::log10(value)) + 1 - digits);
  return step * std::ceil(value / step * (1 - 1e-12));
}

/// What helps where a graph makes stiff sheet, which has no limit on strain to raise.
inline constexpr const char* stiff_advice = "a larger --max-error, or another --seed, may help";

inline constexpr const char* advice_on_roll = "give a larger --roll-width, or a smaller --size";

inline std::vector<std::string> advice_on_strain(double share) {
  return {fmt::format("--max-strain {:g}% would allow that", rounded_up(100 * share)), stiff_advice};
}

inline std::vector<std::string> advice_on_distortion(double distortion) {
  return {fmt::format("--max-distortion {:.9g} would allow that", 4 + rounded_up(distortion - 4, 2)),
          stiff_advice};
}

inline std::vector<std::string> advice_on_error(double share) {
  return {fmt::format("--max-error {:g}% would allow that", rounded_up(100 * share))};
}

}  // namespace seamline
