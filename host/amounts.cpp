#include "amounts.h"

#include <fmt/format.h>

#include <charconv>
#include <map>

#include <seamline/geometry/base/text.hpp>

namespace seamline::host {
namespace {

double with_unit(const std::string& flag, const std::string& text, const std::map<std::string, double>& units,
                 const char* wanted) {
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  const auto unit = units.find(lower_case(trimmed(text.substr(end))));
  const double amount =
      unit == units.end() ? 0 : unit->second * parse_number(text.substr(0, end)).value_or(0);
  if (amount <= 0) throw BadRequest(fmt::format("seamline: {}: {} is not {}", flag, in_quotes(text), wanted));
  return amount;
}

}  // namespace

std::uint64_t whole_number(const std::string& flag, const std::string& text, std::uint64_t least,
                           std::uint64_t most) {
  std::uint64_t value = 0;
  const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
  if (result.ec != std::errc() || result.ptr != text.data() + text.size() || value < least || value > most) {
    throw BadRequest(fmt::format("seamline: {}: {} is not a whole number from {} to {}", flag,
                                 in_quotes(text), least, most));
  }
  return value;
}

double seconds_in(const std::string& flag, const std::string& text) {
  constexpr double longest = 1e9;
  return std::min(longest, with_unit(flag, text, {{"", 1}, {"s", 1}, {"ms", 1e-3}, {"min", 60}, {"h", 3600}},
                                     "a time such as 30, 500ms, 2min or 1h"));
}

double bytes_in(const std::string& flag, const std::string& text) {
  constexpr double largest = 1e18;
  std::map<std::string, double> units;
  for (const std::string ending : {"", "b", "ib"}) {
    units["m" + ending] = megabyte;
    units["g" + ending] = 1024 * megabyte;
  }
  return std::min(largest, with_unit(flag, text, units, "a size such as 500MB or 4GB"));
}

}  // namespace seamline::host
