#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace seamline {

inline std::string base64_of(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  for (std::size_t in = 0, out = 0; in < bytes.size(); in += 3, out += 4) {
    const std::string_view group = bytes.substr(in, 3);
    std::uint32_t bits = 0;
    for (std::size_t k = 0; k < group.size(); ++k)
      bits |= std::uint32_t{static_cast<std::uint8_t>(group[k])} << (16 - 8 * k);
    for (std::size_t k = 0; k <= group.size(); ++k) text[out + k] = digits[(bits >> (18 - 6 * k)) & 63];
  }
  return text;
}

}  // namespace seamline
