// Small things done to words, all independent of the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace seamline {

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

/// The non-empty stretches between any of `separators`.
std::vector<std::string> split(std::string_view text, std::string_view separators = " \t\n");
std::string join(const std::vector<std::string>& words, std::string_view separator);

/// Null unless all of `word` is one finite number.
std::optional<double> parse_number(std::string_view word);

/// Someone else's text in quotes, cut short and without control characters.
std::string in_quotes(std::string_view text);

/// "1 face", "2 faces".
std::string counted(std::size_t count, std::string_view singular, std::string_view plural = "");

/// `word` if it is known; else the only known word that differs from it just in case; else `word`.
std::string respelt(std::string_view word, const std::vector<std::string>& known);

/// "; did you mean 'x'?" if one of `known` is close to `word`, else nothing.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& known);

/// did_you_mean(), or else "; `lead` a, b, c".
std::string suggest(std::string_view word, const std::vector<std::string>& known, std::string_view lead);

}  // namespace seamline
