#include "base/words.h"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace seamline {
namespace {

/// Insertions, deletions, changes and swaps of neighbours that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> before(b.size() + 1);
  std::vector<std::size_t> above(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] != b[j - 1] ? 1 : 0)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], before[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> words;
  for (std::size_t at = 0; (at = text.find_first_not_of(separators, at)) != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, at);
    words.emplace_back(text.substr(at, end - at));
    at = end;
  }
  return words;
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string all;
  for (const std::string& word : words) all.append(&word == words.data() ? "" : separator).append(word);
  return all;
}

std::optional<double> parse_number(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  double number = 0;
  const auto result = fast_float::from_chars(word.data(), word.data() + word.size(), number);
  if (result.ec != std::errc() || result.ptr != word.data() + word.size() || !std::isfinite(number))
    return {};
  return number;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;  // Whole characters.
  std::string shown(text.substr(0, length));
  for (char& c : shown) c = static_cast<unsigned char>(c) < 0x20 || c == 0x7F ? '?' : c;
  return fmt::format("'{}{}'", shown, length < text.size() ? "..." : "");
}

std::string counted(std::size_t count, std::string_view singular, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", singular);
  return plural.empty() ? fmt::format("{} {}s", count, singular) : fmt::format("{} {}", count, plural);
}

std::string respelt(std::string_view word, const std::vector<std::string>& known) {
  const std::string lower = lower_case(word);
  const auto is_alike = [&](const std::string& other) {
    return other.size() == word.size() && lower_case(other) == lower;
  };
  return std::count_if(known.begin(), known.end(), is_alike) == 1
             ? *std::find_if(known.begin(), known.end(), is_alike)
             : std::string(word);
}

std::string did_you_mean(std::string_view word, const std::vector<std::string>& known) {
  const std::string lower = lower_case(word.substr(0, 100));
  const std::string* best = nullptr;
  std::size_t least = std::max<std::size_t>(1, (lower.size() + 1) / 3) + 1;
  for (const std::string& candidate : known) {
    std::size_t distance = edit_distance(lower, lower_case(candidate.substr(0, 100)));
    if (lower.size() >= 3 && candidate.find(lower) != std::string::npos)
      distance = std::min<std::size_t>(distance, 1);
    if (distance < least) {
      least = distance;
      best = &candidate;
    }
  }
  return best != nullptr ? fmt::format("; did you mean '{}'?", *best) : "";
}

std::string suggest(std::string_view word, const std::vector<std::string>& known, std::string_view lead) {
  std::string close = did_you_mean(word, known);
  constexpr std::size_t most_listed = 24;
  if (!close.empty() || known.empty() || known.size() > most_listed) return close;
  return fmt::format("; {} {}", lead, join(known, ", "));
}

}  // namespace seamline
