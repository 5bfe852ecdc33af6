// Help with a word that is misspelt.
#pragma once

#include <seamline/geometry/base/text.hpp>

namespace seamline {

/// `word` if it is known; else the only known word that differs from it just in case; else `word`.
std::string respelt(std::string_view word, const std::vector<std::string>& known);

/// "; did you mean 'x'?" if one of `known` is close to `word`, else nothing.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& known);

/// did_you_mean(), or else "; `lead` a, b, c".
std::string suggest(std::string_view word, const std::vector<std::string>& known, std::string_view lead);

}  // namespace seamline
