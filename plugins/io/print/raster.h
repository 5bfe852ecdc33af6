// Pixels on a page.
#pragma once

#include <seamline/geometry/plane/flat_triangle.hpp>
#include "io/print/picture.h"

namespace seamline {

/// Row 0 is the top one. Pixel (x, y) has its centre at those very coordinates.
class Raster {
 public:
  Raster() = default;
  /// White, and within `box`. It has `density` pixels to a millimetre, unless that would take too much
  /// memory.
  Raster(const Box<2>& box, double density);

  int columns() const { return columns_; }
  int rows() const { return rows_; }
  double density() const { return density_; }
  std::size_t index(int x, int y) const { return static_cast<std::size_t>(y) * columns_ + x; }
  Vec2 to_pixels(const Vec2& point) const {
    return {density_ * (point[0] - corner_[0]) - 0.5, density_ * (corner_[1] - point[1]) - 0.5};
  }
  Vec2 to_page(const Vec2& pixel) const {
    return corner_ + (1 / density_) * Vec2{pixel[0] + 0.5, -pixel[1] - 0.5};
  }

  void set(int x, int y, const Rgb& colour) {
    for (int k = 0; k < 3; ++k)
      pixels_[index(x, y)][k] = static_cast<std::uint8_t>(std::clamp(256 * colour[k], 0.0, 255.0));
  }
  /// White outside.
  Rgb at(const Vec2& point) const;

  /// Strips that overlap, since XML parsers refuse very long attributes.
  std::vector<Image> images() const;

  /// Calls visit(x, y) for the pixels in a triangle, from row `first` up to row `end`. A pixel on a side goes
  /// to the triangles on both sides of it.
  template <class Visit>
  void scan(const FlatTriangle& corners, int first, int end, const Visit& visit) const {
    const auto [top, bottom] = std::minmax({corners[0][1], corners[1][1], corners[2][1]});
    for (int y = first_from(top, first, end); y < end && y <= bottom + slack; ++y) {
      Box<1> span;
      for (int k = 0; k < 3; ++k) {
        const Vec2& a = corners[k];
        const Vec2& b = corners[(k + 1) % 3];
        if (a[1] != b[1] && y >= std::min(a[1], b[1]) - slack && y <= std::max(a[1], b[1]) + slack)
          span.add(Vec<1>{a[0] + std::clamp((y - a[1]) / (b[1] - a[1]), 0.0, 1.0) * (b[0] - a[0])});
      }
      for (int x = first_from(span.low[0], 0, columns_); x < columns_ && x <= span.high[0] + slack; ++x)
        visit(x, y);
    }
  }

 private:
  /// A distance in pixels that exceeds the rounding of a side between two faces.
  static constexpr double slack = 1e-3;

  static int first_from(double at, int low, int high) {
    return static_cast<int>(std::clamp<double>(std::ceil(at - slack), low, high));
  }

  Vec2 corner_{};  ///< The upper left one.
  double density_ = 1;
  int columns_ = 0;
  int rows_ = 0;
  std::vector<std::array<std::uint8_t, 3>> pixels_;
};

/// Barycentric. A point outside the triangle gets those of a point on its border.
inline Vec3 weights_in(const FlatTriangle& t, const Vec2& point) {
  const double sign = orient(t[0], t[1], t[2]) < 0 ? -1 : 1;
  const auto share = [&](int a, int b) { return std::max(0.0, sign * orient(point, t[a], t[b])); };
  const Vec3 shares{share(1, 2), share(2, 0), share(0, 1)};
  const double sum = shares[0] + shares[1] + shares[2];
  return sum > 0 ? (1 / sum) * shares : Vec3{1, 0, 0};
}

}  // namespace seamline
