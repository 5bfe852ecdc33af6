#include "prepare/seams/request.h"

#include <fmt/format.h>

#include <charconv>

#include <seamline/geometry/base/text.hpp>
#include <seamline/geometry/vec.hpp>
#include "base/words.h"

namespace seamline {
namespace {

constexpr double usual_crease = pi / 6;

bool is_number(std::string_view word) {
  return word.find_first_not_of("0123456789") == std::string_view::npos;
}

Index vertex_number(std::string_view word) {
  Index number = 0;
  if (std::from_chars(word.data(), word.data() + word.size(), number).ec != std::errc() || number == 0)
    throw Refused(fmt::format("{} is no vertex number; they count from 1", in_quotes(word)));
  return number;
}

void add_path(const std::vector<std::string>& numbers, SeamRequest& request) {
  for (std::size_t i = 1; i < numbers.size(); ++i)
    request.edges.push_back({vertex_number(numbers[i - 1]), vertex_number(numbers[i])});
}

std::optional<double> angle_of(std::string_view word) {
  for (const Unit& unit : angle_units()) {
    if (!word.ends_with(unit.name)) continue;
    if (const auto number = parse_number(word.substr(0, word.size() - unit.name.size())))
      return *number * unit.factor;
  }
  return {};
}

void add_word(const std::string& word, SeamRequest& request) {
  const std::string lower = lower_case(word);
  const auto is = [&](const std::string& one) { return lower == one || lower == one + "s"; };
  const std::vector<std::string> path = split(word, "-");
  if (is("texture") || is("uv")) {
    request.texture = true;
  } else if (is("material")) {
    request.materials = true;
  } else if (is("group")) {
    request.groups = true;
  } else if (is("segment")) {
    request.segments = true;
  } else if (is("line")) {
    request.lines = true;
  } else if (is("crease")) {
    request.crease = request.crease.value_or(usual_crease);
  } else if (const auto angle = angle_of(lower)) {
    if (*angle < 0 || *angle >= pi)
      throw Refused(fmt::format("the crease angle {} is not from 0 to below 180deg", in_quotes(word)));
    request.crease = angle;
  } else if (path.size() > 1 && word == join(path, "-") && std::all_of(path.begin(), path.end(), is_number)) {
    add_path(path, request);
  } else if (parse_number(word)) {
    throw Refused(
        fmt::format("{} is ambiguous; write an angle as 40deg, and edges as 3-4 or two numbers to a line",
                    in_quotes(word)));
  } else {
    const std::string hint = word.find_first_of("./") != std::string::npos
                                 ? fmt::format("; for a file of edges write @{}", word)
                                 : did_you_mean(word, {"texture", "materials", "groups", "lines", "creases"});
    throw Refused(
        fmt::format("{} is none of texture, materials, groups, lines, creases, an angle such as 40deg, and "
                    "edges such as 3-4-9{}",
                    in_quotes(word), hint));
  }
}

}  // namespace

SeamRequest parse_seam_request(std::string_view text) {
  SeamRequest request;
  for (const std::string& line : split(text, "\n")) {
    const std::vector<std::string> words = split(line, " \t,;");
    if (words.size() == 2 && is_number(words[0]) && is_number(words[1])) {
      add_path(words, request);
      continue;
    }
    for (const std::string& word : words) {
      if (lower_case(word) != "none") add_word(word, request);
    }
  }
  return request;
}

}  // namespace seamline
