#include "io/cutter/lettering.h"

#include <bit>

#include <seamline/geometry/base/text.hpp>

namespace seamline {
namespace {

/// A line per character from the space on: eight columns of numbers, and then pairs of letters, in which R is
/// 0. The first pair gives the left and right end, " R" lifts the pen, and the others are x and y, downwards.
constexpr std::string_view futural =
#include "futural.inc"
    ;
constexpr std::size_t number_columns = 8;
constexpr std::string_view degree_sign = "LXQFOHOJQLSLUJUHSFQF";
constexpr double capital_height = 21;

/// Takes the first letter off `text`, which is UTF-8. Nothing if the font lacks it.
std::optional<std::string_view> take_glyph(std::string_view& text) {
  static const std::vector<std::string> glyphs = split(futural, "\r\n");
  const std::string_view letter = text.substr(0, std::max(1, std::countl_one<std::uint8_t>(text[0])));
  text.remove_prefix(letter.size());
  if (letter == "\u00B0") return degree_sign;
  if (letter.size() > 1) return std::nullopt;
  return std::string_view(glyphs.at(letter[0] - ' ')).substr(number_columns);
}

}  // namespace

std::vector<Line> strokes_of(const Label& label) {
  std::vector<Line> strokes;
  Box<2> ink;
  double left = 0;
  for (std::string_view rest = label.text; !rest.empty();) {
    std::string_view unknown = "?";
    const std::string_view glyph = take_glyph(rest).value_or(*take_glyph(unknown));
    for (std::size_t i = 2; i + 1 < glyph.size(); i += 2) {
      if (i == 2 || glyph[i] == ' ') strokes.emplace_back();
      if (glyph[i] == ' ') continue;
      ink.add(strokes.back().emplace_back(Vec2{left + glyph[i] - glyph[0], 1.0 * ('R' - glyph[i + 1])}));
    }
    left += glyph[1] - glyph[0];
  }
  const double up = label.height / std::max(capital_height, ink.size()[1]);
  const double along = std::min(up, label.width() / left);
  for (Line& stroke : strokes) {
    for (Vec2& point : stroke) {
      const Vec2 local = point - 0.5 * (ink.low + ink.high);
      point = label.centre + along * local[0] * label.axis + up * local[1] * quarter_turn(label.axis);
    }
  }
  return strokes;
}

bool has_strokes(const std::string& text) {
  for (std::string_view rest = text; !rest.empty();) {
    if (!take_glyph(rest)) return false;
  }
  return true;
}

}  // namespace seamline
