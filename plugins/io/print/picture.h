// A printed page, as both PDF and SVG show it. In millimetres from the lower left corner.
#pragma once

#include "io/pages/pages.h"

// Other plugins have types of these names, and a test may link both.
namespace seamline {
inline namespace printing {

/// Red, green and blue in sRGB, from 0 to 1.
using Rgb = Vec3;

inline constexpr Rgb black_ink{0, 0, 0};
inline constexpr Rgb grey_ink{0.36, 0.38, 0.42};
inline constexpr Rgb paper_white{1, 1, 1};

/// Colours whose indices are close differ clearly in hue.
inline Rgb nth_colour(Index index, double saturation, double brightness) {
  const double sixths = 6 * (0.58 + index * (2 - std::numbers::phi));
  const auto channel = [&](double start) {
    const double at = std::fmod(start + sixths, 6);
    return brightness * (1 - saturation * std::clamp(std::min(at, 4 - at), 0.0, 1.0));
  };
  return {channel(5), channel(3), channel(1)};
}

struct Pen {
  Rgb colour = black_ink;
  double width = 0;  ///< 0 fills the shape.
  double opacity = 1;
};

/// What sets a line or a text off from a dark ground. Its width is added to theirs.
inline constexpr Pen halo_pen{paper_white, 0.24, 0.7};

/// With flat ends and round joins.
struct Shape {
  Pen pen;
  std::vector<Line> lines;
  bool closed = false;
};

/// One line, as a Typeface has set it.
struct Text {
  std::string letters;  ///< From plain_text().
  Vec2 origin{};        ///< The left end of the baseline.
  Vec2 axis{1, 0};
  double size = 0;     ///< The em, in millimetres.
  double squeeze = 1;  ///< The factor on all widths.
  double width = 0;    ///< As it is shown.
  Rgb colour = black_ink;
  bool halo = false;
};

struct Image {
  Box<2> box;
  int columns = 0;
  int rows = 0;
  std::string jpeg;
};

/// Drawn in this order.
struct Group {
  std::string name;
  std::vector<Image> images;
  std::vector<Shape> shapes;
  std::vector<Text> texts;
  std::optional<Box<2>> clip;  ///< Nothing shows outside it.
};

struct Picture {
  Vec2 size{};
  std::vector<Group> groups;
};

}  // namespace printing
}  // namespace seamline
