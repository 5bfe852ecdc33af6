#include "io/import/encodings.h"

#include <array>

#include "io/import/companions.h"

namespace seamline {
namespace {

constexpr int stray = -1;
constexpr int blank = -2;
using Digits = std::array<int, 256>;

constexpr Digits digits(std::string_view usual, std::string_view other) {
  Digits values{};
  values.fill(stray);
  for (const char c : {' ', '\t', '\n', '\r'}) values[static_cast<unsigned char>(c)] = blank;
  for (const std::string_view alphabet : {usual, other}) {
    for (std::size_t i = 0; i < alphabet.size(); ++i)
      values[static_cast<unsigned char>(alphabet[i])] = static_cast<int>(i);
  }
  return values;
}

std::optional<std::string> decode(std::string_view text, const Digits& values, unsigned bits_each) {
  std::string bytes;
  unsigned pending = 0;
  unsigned bits = 0;
  for (const char c : text) {
    const int value = values[static_cast<unsigned char>(c)];
    if (value == stray) return {};
    if (value == blank) continue;
    pending = pending << bits_each | static_cast<unsigned>(value);
    bits += bits_each;
    if (bits >= 8) bytes += static_cast<char>(pending >> (bits -= 8));
  }
  return bytes;
}

std::string without_percents(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string byte = text[i] == '%' ? from_hex(text.substr(i + 1, 2)).value_or("") : "";
    plain += byte.empty() ? text[i] : byte[0];
    i += 2 * byte.size();
  }
  return plain;
}

}  // namespace

bool is_bomb(std::uint64_t packed, std::uint64_t unpacked) {
  constexpr std::uint64_t harmless = 64 << 20;
  constexpr std::uint64_t best_ratio = 100;
  return unpacked > harmless && unpacked / best_ratio > packed;
}

std::optional<std::string> from_base64(std::string_view text) {
  static constexpr Digits values = digits("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
                                          "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_");
  return decode(text.substr(0, text.find_last_not_of("= \n") + 1), values, 6);
}

std::optional<std::string> from_hex(std::string_view text) {
  static constexpr Digits values = digits("0123456789abcdef", "0123456789ABCDEF");
  return decode(text, values, 4);
}

std::string path_from_uri(std::string_view uri) {
  constexpr std::string_view scheme = "file://";
  return without_percents(uri.starts_with(scheme) ? uri.substr(scheme.size()) : uri);
}

std::string companion_named_by(const std::string& owner, std::string_view uri) {
  const std::string path = path_from_uri(uri);
  return path == uri || find_companion(owner, path) || !find_companion(owner, uri) ? path : std::string(uri);
}

std::optional<std::string> from_data_uri(std::string_view uri) {
  const std::size_t comma = uri.find(',');
  if (comma == std::string_view::npos) return {};
  const std::string content = without_percents(uri.substr(comma + 1));
  return uri.substr(0, comma).ends_with(";base64") ? from_base64(content) : content;
}

}  // namespace seamline
