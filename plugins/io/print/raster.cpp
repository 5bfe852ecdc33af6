#include "io/print/raster.h"

#include <stb_image_write.h>

#include <seamline/geometry/base/parallel.hpp>

namespace seamline {
namespace {

/// Enough for A1 at 200 dots per inch. A pixel takes 7 bytes while its page is written.
constexpr double most_pixels = 32e6;
/// Cairo takes no larger image.
constexpr double most_columns = 32767;
/// Even of noise, a strip of this many pixels stays below the 10 MB that libxml2 allows an attribute.
constexpr int strip_pixels = 1 << 21;
/// Rows by which strips overlap, so that no viewer shows a hairline: one block of JPEG.
constexpr int strip_overlap = 8;
/// Above 90, stb keeps the full resolution of the colours.
constexpr int jpeg_quality = 91;

}  // namespace

Raster::Raster(const Box<2>& box, double density) : corner_{box.low[0], box.high[1]} {
  const Vec2 size = box.size();
  if (!(size[0] > 0 && size[1] > 0)) return;
  density_ = std::min(
      {density, std::sqrt(most_pixels / (size[0] * size[1])), most_columns / std::max(size[0], size[1])});
  columns_ = static_cast<int>(density_ * size[0]);
  rows_ = static_cast<int>(density_ * size[1]);
  pixels_.assign(index(0, rows_), {255, 255, 255});
}

Rgb Raster::at(const Vec2& point) const {
  const Vec2 place = to_pixels(point) + Vec2{0.5, 0.5};
  if (place[0] < 0 || place[1] < 0 || place[0] >= columns_ || place[1] >= rows_) return paper_white;
  const auto& pixel = pixels_[index(static_cast<int>(place[0]), static_cast<int>(place[1]))];
  return {pixel[0] / 255.0, pixel[1] / 255.0, pixel[2] / 255.0};
}

std::vector<Image> Raster::images() const {
  if (pixels_.empty()) return {};
  const int step = strip_pixels / columns_ / strip_overlap * strip_overlap;
  std::vector<Image> strips((rows_ + step - 1) / step);
  parallel_for(strips.size(), [&](std::size_t i) {
    const int top = static_cast<int>(i) * step;
    const int rows = std::min(step + strip_overlap, rows_ - top);
    strips[i] = {{to_page({-0.5, top + rows - 0.5}), to_page({columns_ - 0.5, top - 0.5})}, columns_, rows};
    const auto append = [](void* jpeg, void* data, int size) {
      static_cast<std::string*>(jpeg)->append(static_cast<const char*>(data), size);
    };
    stbi_write_jpg_to_func(append, &strips[i].jpeg, columns_, rows, 3, &pixels_[index(0, top)], jpeg_quality);
  });
  return strips;
}

}  // namespace seamline
