#include "layout/sheets/page.h"

#include <fmt/format.h>

#include <seamline/geometry/base/text.hpp>

namespace seamline {
namespace {

constexpr double inch = 25.4;
/// Less has no place for a ruler, and PDF readers refuse more than 200 inches.
constexpr double least_room = 20;
constexpr double longest_side = 200 * inch;

constexpr std::array<std::pair<std::string_view, Vec2>, 12> named_sizes{{
    {"a0", {841, 1189}},
    {"a1", {594, 841}},
    {"a2", {420, 594}},
    {"a3", {297, 420}},
    {"a4", {210, 297}},
    {"a5", {148, 210}},
    {"a6", {105, 148}},
    {"letter", {8.5 * inch, 11 * inch}},
    {"legal", {8.5 * inch, 14 * inch}},
    {"tabloid", {11 * inch, 17 * inch}},
    {"ledger", {17 * inch, 11 * inch}},
    {"executive", {7.25 * inch, 10.5 * inch}},
}};

bool strip_suffix(std::string_view& text, std::string_view suffix) {
  if (!text.ends_with(suffix)) return false;
  text = trimmed(text.substr(0, text.size() - suffix.size()));
  return true;
}

/// `factor` is that of a bare number, and becomes that of this one.
std::optional<double> parse_side(std::string_view text, double& factor) {
  for (const Unit& unit : length_units()) {
    std::string_view number = trimmed(text);
    if (!strip_suffix(number, unit.name) || !parse_number(number)) continue;
    factor = unit.factor;
    text = number;
    break;
  }
  const std::optional<double> number = parse_number(trimmed(text));
  return number ? std::optional(*number * factor) : std::nullopt;
}

std::optional<Vec2> parse_sides(std::string_view text) {
  for (const std::string_view times : {"x", "\xC3\x97"}) {
    const std::size_t at = text.find(times);
    if (at == std::string_view::npos) continue;
    double factor = 1;
    const std::optional<double> height = parse_side(text.substr(at + times.size()), factor);
    const std::optional<double> width = parse_side(text.substr(0, at), factor);
    if (width && height) return Vec2{*width, *height};
  }
  return std::nullopt;
}

}  // namespace

Vec2 parse_page_size(std::string_view text) {
  const std::string lower = lower_case(text);
  std::string_view name = trimmed(lower);
  const bool landscape = strip_suffix(name, "landscape");
  const bool portrait = !landscape && strip_suffix(name, "portrait");
  if (landscape || portrait) strip_suffix(name, "-");
  if (name.starts_with("us-") || name.starts_with("us ")) name.remove_prefix(3);
  std::optional<Vec2> size = parse_sides(name);
  for (const auto& [known, sides] : named_sizes) {
    if (name == known) size = sides;
  }
  if (!size) {
    throw std::runtime_error(fmt::format(
        "the page {} is unknown; give A0 to A6, letter, legal, tabloid, ledger or executive, perhaps with "
        "-landscape, or a width and height such as 300x200mm or 12x24in",
        in_quotes(text)));
  }
  auto& [width, height] = *size;
  if ((landscape && width < height) || (portrait && width > height)) std::swap(width, height);
  if (std::min(width, height) <= 0 || std::max(width, height) > longest_side) {
    throw std::runtime_error(fmt::format("the sides of the page {} must be above 0 and at most {:g} mm",
                                         in_quotes(text), longest_side));
  }
  return *size;
}

void declare_page(Declaration& d, const char* fallback, const char* help) {
  d.text("page", fallback,
         fmt::format("{} A0 to A6, letter, legal, tabloid, any with -landscape, or such as 300x200mm.", help)
             .c_str());
  d.length("margin", "10mm", "What stays blank along each side of the page.").min("0mm");
}

Page page_of(const Context& context) {
  const Page page{parse_page_size(context.text("page")), context.number("margin")};
  const Vec2 room = page.room().size();
  if (std::min(room[0], room[1]) < least_room) {
    throw std::runtime_error(
        fmt::format("a page of {:g} x {:g} mm has less than {:g} mm of room within a margin of {:g} mm",
                    page.size[0], page.size[1], least_room, page.margin));
  }
  return page;
}

}  // namespace seamline
