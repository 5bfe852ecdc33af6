// Numbers in the message about a limit that is missed.
#pragma once

#include <fmt/format.h>

#include <string>

namespace seamline {

/// As the user wrote it, without the noise of converting its unit.
inline std::string limit_text(double limit) { return fmt::format("{:.12g}", limit); }

/// With at least so many digits, and with as many more as it takes to tell it from the limit.
inline std::string text_beside(double value, double limit, int digits) {
  constexpr int all_digits = 17;
  const auto text = [&](double number) { return fmt::format("{:.{}g}", number, digits); };
  while (digits < all_digits && text(value) == text(limit)) ++digits;
  return text(value);
}

}  // namespace seamline
