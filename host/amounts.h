// Numbers on the command line. Each function throws BadRequest, which names `flag`.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace seamline::host {

/// A fault in the command line or the graph. what() holds whole lines.
class BadRequest : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr double megabyte = 1 << 20;

std::uint64_t whole_number(const std::string& flag, const std::string& text, std::uint64_t least,
                           std::uint64_t most);
double seconds_in(const std::string& flag, const std::string& text);
double bytes_in(const std::string& flag, const std::string& text);

}  // namespace seamline::host
