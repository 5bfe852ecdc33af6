// Reading what a user has written, and writing messages. All is independent of the locale.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace seamline {

/// A file as UTF-8, without a byte-order mark and with "\n" for every kind of line end. UTF-16 and UTF-32 are
/// recognised, and other bytes that are not UTF-8 are read as Latin-1. Throws Refused, naming the file.
std::string read_text(const std::string& path);

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

/// The non-empty stretches between any of `separators`.
std::vector<std::string> split(std::string_view text, std::string_view separators = " \t\n");
std::string join(const std::vector<std::string>& words, std::string_view separator);

/// Null unless all of `word` is one finite number.
std::optional<double> parse_number(std::string_view word);

struct Unit {
  std::string_view name;
  double factor;
};

/// In millimetres.
std::span<const Unit> length_units();
/// In radians.
std::span<const Unit> angle_units();

/// Someone else's text in quotes, cut short and without control characters.
std::string in_quotes(std::string_view text);

/// "1 face", "2 faces".
std::string counted(std::size_t count, std::string_view singular, std::string_view plural = "");

}  // namespace seamline
