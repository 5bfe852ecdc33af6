#include "io/cutter/lettering.h"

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

std::string_view glyph_of(char letter) {
  static const std::vector<std::string> glyphs = split(futural, "\r\n");
  if (letter == '*') return degree_sign;
  return std::string_view(glyphs.at((letter >= ' ' && letter <= '~' ? letter : '?') - ' '))
      .substr(number_columns);
}

}  // namespace

std::vector<Line> strokes_of(const Label& label) {
  std::vector<Line> strokes;
  Box<2> ink;
  double left = 0;
  for (const char letter : label.text) {
    const std::string_view glyph = glyph_of(letter);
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

}  // namespace seamline
