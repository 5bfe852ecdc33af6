#include "flatten/bff/curve_file.h"

#include <fmt/format.h>

#include <seamline/geometry/base/text.hpp>
#include <seamline/geometry/plane/polygon.hpp>

namespace seamline {
namespace {

/// Commas separate only where nothing else does; otherwise they are decimal commas.
std::optional<Vec2> parse_point(std::string_view line) {
  std::vector<std::string> words = split(line, " \t;\"");
  if (words.size() != 2 || words[0].ends_with(',') || words[1].starts_with(','))
    words = split(line, " \t;\",");
  if (words.size() != 2) return {};
  for (std::string& word : words) std::replace(word.begin(), word.end(), ',', '.');
  const std::optional<double> x = parse_number(words[0]);
  const std::optional<double> y = parse_number(words[1]);
  constexpr double largest = 1e50;
  return x && y && std::abs(*x) < largest && std::abs(*y) < largest ? std::optional(Vec2{*x, *y})
                                                                    : std::nullopt;
}

/// What a spreadsheet writes for a failed formula is no comment.
bool has_cell_error(std::string_view line) {
  const std::vector<std::string> cells = split(line, " \t;\",");
  return std::any_of(cells.begin(), cells.end(), [](const std::string& cell) {
    return cell.size() > 3 && cell[0] == '#' && (cell == "#N/A" || cell.back() == '!' || cell.back() == '?');
  });
}

}  // namespace

std::vector<Vec2> parse_curve(std::string_view text, const std::string& path) {
  std::vector<Vec2> points;
  bool y_first = false;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (!has_cell_error(line)) line = line.substr(0, line.find('#'));
    const std::vector<std::string> words = split(line, " \t;\",");
    const auto is_number = [](const std::string& word) { return parse_number(word).has_value(); };
    if (words.empty()) continue;
    if (points.empty() && !has_cell_error(line) && std::none_of(words.begin(), words.end(), is_number)) {
      y_first = lower_case(words[0]) == "y";
      continue;
    }
    std::optional<Vec2> point = parse_point(line);
    if (!point)
      throw Refused(
          fmt::format("{}:{}: {} is not a point of the form 'x y'", path, number, in_quotes(trimmed(line))));
    if (y_first) std::swap((*point)[0], (*point)[1]);
    if (points.empty() || *point != points.back()) points.push_back(*point);
  }
  // A script that goes once round ends on its first point, give or take rounding.
  const std::vector<double> lengths = side_lengths(points);
  if (points.size() > 1 && lengths.back() <= 1e-9 * *std::max_element(lengths.begin(), lengths.end()))
    points.pop_back();
  if (points.size() < 3)
    throw Refused(fmt::format("{}: a curve needs three points, but this has {}", path, points.size()));
  if (!is_simple(points)) throw Refused(path + ": the curve crosses or touches itself");
  if (signed_area(points) < 0) std::reverse(points.begin() + 1, points.end());
  return points;
}

}  // namespace seamline
