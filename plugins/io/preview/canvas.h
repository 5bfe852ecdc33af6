// A picture with a palette, which compresses many times faster than full colour.
#pragma once

#include <span>
#include <string>
#include <vector>

#include <seamline/geometry/vec.hpp>

namespace seamline {

/// Each pixel has one of 64 colours, under one of four strengths of black ink. y points down.
class Canvas {
 public:
  static constexpr int colour_count = 64;
  using Palette = std::array<std::array<std::uint8_t, 3>, colour_count>;

  /// All in colour 0.
  Canvas(int width, int height);

  /// Colours the pixels whose centres it covers.
  void fill_triangle(const std::array<Vec2, 3>& corners, int colour);
  void fill_box(const Vec2& low, const Vec2& high, int colour);
  /// `strength` runs from 0 to 1.
  void ink_line(const Vec2& from, const Vec2& to, double strength);
  /// `align` is 0 if `top` is its left end, 0.5 if its middle, and 1 if its right end.
  void ink_text(const Vec2& top, double align, std::string text);

  std::string png(const Palette& palette) const;

 private:
  void set_colour(int x, int y, int colour);
  void add_ink(int x, int y, double strength);

  int width_;
  int height_;
  std::vector<std::uint8_t> pixels_;  ///< 4 * colour + ink
};

}  // namespace seamline
