#include "prepare/seams/request.h"

#include <fmt/format.h>

#include <charconv>

#include <seamline/geometry/base/text.hpp>
#include <seamline/geometry/vec.hpp>
#include "base/spelling.h"
#include "base/words.h"

namespace seamline {
namespace {

constexpr double usual_crease = pi / 6;

std::vector<std::string> source_words() {
  return {"texture", "materials", "groups", "segments", "lines", "creases"};
}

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
                                 : did_you_mean(word, source_words());
    throw Refused(
        fmt::format("{} is none of texture, materials, groups, lines, creases, an angle such as 40deg, and "
                    "edges such as 3-4-9{}",
                    in_quotes(word), hint));
  }
}

/// Spreadsheets quote their cells.
std::vector<std::string> unquoted(std::vector<std::string> words) {
  for (std::string& word : words) word = trimmed(join(split(word, "\"'"), ""));
  std::erase(words, "");
  return words;
}

/// Numerical programs write 4 as 4.0 or 4.000e+00. But 4.000 may be four thousand.
std::string as_digits(const std::string& word) {
  const std::optional<double> number = parse_number(word);
  const bool is_whole = number && *number >= 0 && *number == std::floor(*number) && *number < none;
  return is_whole && !may_group_thousands(join(split(word, "."), ",")) ? fmt::format("{:.0f}", *number)
                                                                       : word;
}

std::vector<std::string> words_of(const std::string& line) { return unquoted(split(line, " \t,;")); }

bool is_pair(const std::vector<std::string>& words) {
  return words.size() == 2 && is_number(as_digits(words[0])) && is_number(as_digits(words[1]));
}

/// Several names, such as "from,to" or "Vertex 1;Vertex 2", above a row with a number. None of them may be
/// meant as one of our words. Throws Refused if the table has more than two columns.
bool is_heading(const std::string& line, const std::string& next) {
  std::vector<std::string> cells = unquoted(split(line, "\t,;"));
  if (cells.size() == 1) cells = words_of(line);
  const auto is_name = [](const std::string& cell) {
    const std::string lower = lower_case(cell);
    return lower.find_first_of("0123456789+-.#") != 0 && lower != "uv" &&
           std::ranges::count(source_words(), lower) == 0 && did_you_mean(lower, source_words()).empty();
  };
  const auto is_vertex = [](const std::string& word) { return is_number(as_digits(word)); };
  if (cells.size() < 2 || !std::ranges::all_of(cells, is_name) ||
      std::ranges::none_of(words_of(next), is_vertex))
    return false;
  if (cells.size() == 2 || words_of(next).size() <= 2) return true;
  throw Refused(fmt::format("the table has {} columns; keep just the two with vertex numbers", cells.size()));
}

void add_line(std::vector<std::string> words, SeamRequest& request) {
  if (is_pair(words)) return add_path({as_digits(words[0]), as_digits(words[1])}, request);
  // Beside a word that is wrong, a bare number is not what needs mending.
  std::stable_partition(words.begin(), words.end(),
                        [](const std::string& word) { return !parse_number(word); });
  for (const std::string& word : words) {
    if (lower_case(word) != "none") add_word(word, request);
  }
}

}  // namespace

Refused refusal_at(std::size_t line, const std::string& message) {
  return Refused(fmt::format("from:{}: {}", line, message));
}

SeamRequest parse_seam_request(std::string_view text) {
  SeamRequest request;
  const std::vector<std::string> lines = split(text, "\n");
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lower_case(lines[i]).starts_with("sep=")) continue;  // What spreadsheets are told of the separator.
    try {
      if (i + 1 < lines.size() && is_heading(lines[i], lines[i + 1])) continue;
      add_line(words_of(lines[i]), request);
    } catch (const Refused& fault) {
      throw refusal_at(i + 1, fault.what());
    }
    request.edge_lines.resize(request.edges.size(), i + 1);
  }
  return request;
}

}  // namespace seamline
