#include "io/preview/canvas.h"

#include <png.h>
#include <stb_easy_font.h>

namespace seamline {
namespace {

constexpr int inks = 4;

/// The pixels whose centres lie between `low` and `high`, as a half-open range.
std::pair<int, int> covered(double low, double high, int size) {
  return {static_cast<int>(std::clamp(std::ceil(low - 0.5), 0.0, 1.0 * size)),
          static_cast<int>(std::clamp(std::floor(high + 0.5), 0.0, 1.0 * size))};
}

/// Nothing in here has a destructor, because libpng reports errors by longjmp.
bool encode(const std::uint8_t* pixels, int width, int height, std::span<const png_color> colours,
            std::string& bytes) {
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  if (info == nullptr || setjmp(png_jmpbuf(png)) != 0) {
    png_destroy_write_struct(&png, &info);
    return false;
  }
  const auto append = [](png_structp from, png_bytep data, std::size_t size) {
    static_cast<std::string*>(png_get_io_ptr(from))->append(reinterpret_cast<const char*>(data), size);
  };
  png_set_write_fn(png, &bytes, append, nullptr);
  png_set_IHDR(png, info, width, height, 8, PNG_COLOR_TYPE_PALETTE, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_set_PLTE(png, info, colours.data(), static_cast<int>(colours.size()));
  png_set_compression_level(png, 2);
  png_write_info(png, info);
  for (std::ptrdiff_t y = 0; y < height; ++y) png_write_row(png, pixels + y * width);
  png_write_end(png, nullptr);
  png_destroy_write_struct(&png, &info);
  return true;
}

}  // namespace

Canvas::Canvas(int width, int height)
    : width_(width), height_(height), pixels_(static_cast<std::size_t>(width) * height) {}

void Canvas::set_colour(int x, int y, int colour) {
  pixels_[y * width_ + x] = static_cast<std::uint8_t>(inks * colour);
}

void Canvas::add_ink(int x, int y, double strength) {
  if (x < 0 || y < 0 || x >= width_ || y >= height_) return;
  std::uint8_t& pixel = pixels_[y * width_ + x];
  const auto ink = static_cast<int>(std::lround(std::min(strength, 1.0) * (inks - 1)));
  pixel = static_cast<std::uint8_t>(pixel - pixel % inks + std::max(pixel % inks, ink));
}

void Canvas::fill_triangle(const std::array<Vec2, 3>& corners, int colour) {
  const auto [lowest, highest] = std::minmax({corners[0][1], corners[1][1], corners[2][1]});
  const auto [top, bottom] = covered(lowest, highest, height_);
  for (int y = top; y < bottom; ++y) {
    double from = infinity;
    double to = -infinity;
    for (int k = 0; k < 3; ++k) {
      // From the upper end, so that two faces agree about their common side.
      const bool down = corners[k][1] < corners[(k + 1) % 3][1];
      const Vec2& a = corners[down ? k : (k + 1) % 3];
      const Vec2& b = corners[down ? (k + 1) % 3 : k];
      if (a[1] == b[1] || y + 0.5 < a[1] || y + 0.5 > b[1]) continue;
      const double x = a[0] + (y + 0.5 - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
      from = std::min(from, x);
      to = std::max(to, x);
    }
    const auto [left, right] = covered(from, to, width_);
    for (int x = left; x < right; ++x) set_colour(x, y, colour);
  }
}

void Canvas::fill_box(const Vec2& low, const Vec2& high, int colour) {
  const auto [top, bottom] = covered(low[1], high[1], height_);
  const auto [left, right] = covered(low[0], high[0], width_);
  for (int y = top; y < bottom; ++y) {
    for (int x = left; x < right; ++x) set_colour(x, y, colour);
  }
}

void Canvas::ink_line(const Vec2& from, const Vec2& to, double strength) {
  // Wu's method: along the longer axis, share the ink between the two nearest pixels.
  const int along = std::abs(to[0] - from[0]) >= std::abs(to[1] - from[1]) ? 0 : 1;
  const double run = to[along] - from[along];
  const auto [first, last] = covered(std::min(from[along], to[along]), std::max(from[along], to[along]),
                                     along == 0 ? width_ : height_);
  for (int i = first; i < last && run != 0; ++i) {
    const double across =
        from[1 - along] + (i + 0.5 - from[along]) / run * (to[1 - along] - from[1 - along]) - 0.5;
    const auto near = static_cast<int>(std::floor(across));
    for (const int j : {near, near + 1}) {
      add_ink(along == 0 ? i : j, along == 0 ? j : i, strength * 1.3 * (1 - std::abs(across - j)));
    }
  }
}

void Canvas::ink_text(const Vec2& top, double align, std::string text) {
  constexpr int zoom = 2;
  struct Vertex {
    std::array<float, 3> position;
    std::array<unsigned char, 4> colour;
  };
  std::vector<std::array<Vertex, 4>> quads(16 * text.size());
  quads.resize(stb_easy_font_print(0, 0, text.data(), nullptr, quads.data(),
                                   static_cast<int>(quads.size() * sizeof quads[0])));
  const auto left = static_cast<int>(top[0] - align * zoom * stb_easy_font_width(text.data()));
  for (const auto& quad : quads) {
    const auto at = [&](int corner, int axis) {
      return static_cast<int>(zoom * quad[corner].position[axis]);
    };
    for (int y = at(0, 1); y < at(2, 1); ++y) {
      for (int x = at(0, 0); x < at(2, 0); ++x) add_ink(left + x, static_cast<int>(top[1]) + y, 1);
    }
  }
}

std::string Canvas::png(const Palette& palette) const {
  std::vector<png_color> colours;
  for (const auto& rgb : palette) {
    for (const double light : {1.0, 0.72, 0.42, 0.12}) {
      const auto dimmed = [&](int channel) { return static_cast<png_byte>(light * rgb[channel]); };
      colours.push_back({dimmed(0), dimmed(1), dimmed(2)});
    }
  }
  std::string bytes;
  if (!encode(pixels_.data(), width_, height_, colours, bytes))
    throw std::runtime_error("libpng could not encode the picture");
  return bytes;
}

}  // namespace seamline
