// What the readers of binary files share.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <limits>
#include <string_view>

namespace seamline {

/// A number of a binary file. The caller sees to it that its bytes are there.
template <class Number>
Number load(std::string_view bytes, std::size_t at, std::endian order = std::endian::little) {
  std::array<char, sizeof(Number)> own;
  std::memcpy(own.data(), bytes.data() + at, sizeof(Number));
  if (order != std::endian::native) std::reverse(own.begin(), own.end());
  return std::bit_cast<Number>(own);
}

/// How a file stores a number, where only the file says so.
struct NumberType {
  std::size_t size = 0;
  double largest = 1;  ///< What stands for 1 where integers are scaled.
  double (*load)(std::string_view bytes, std::size_t at, std::endian order) = nullptr;
};

template <class Number>
constexpr NumberType number_type() {
  return {sizeof(Number),
          std::is_integral_v<Number> ? static_cast<double>(std::numeric_limits<Number>::max()) : 1,
          [](std::string_view bytes, std::size_t at, std::endian order) {
            return static_cast<double>(load<Number>(bytes, at, order));
          }};
}

inline std::string byte_place(const std::string& path, std::size_t offset) {
  return fmt::format("{}: at byte {}", path, offset);
}

}  // namespace seamline
