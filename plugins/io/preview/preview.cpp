#include "io/preview/preview.h"

#include <fmt/format.h>

#include "common/strain_colours.h"
#include "common/unit_square.h"
#include "io/preview/canvas.h"

namespace seamline {
namespace {

constexpr int fault_colour = 1;
constexpr int neutral_colour = 32;
constexpr double margin = 20;
constexpr int legend_height = 84;
/// Inner edges are drawn where faces have this many pixels on average.
constexpr double roomy_face = 150;

Canvas::Palette palette() {
  Canvas::Palette colours{};
  colours[0] = {255, 255, 255};
  colours[fault_colour] = fault_magenta;
  for (int step = -ramp_steps; step <= ramp_steps; ++step) colours[neutral_colour + step] = ramp_colour(step);
  return colours;
}

void draw_legend(Canvas& canvas, const Vec2& origin, double width, double range, const std::string& size,
                 const LayoutFaults& faults) {
  const double step = width / (2 * ramp_steps + 1);
  for (int i = 0; i <= 2 * ramp_steps; ++i) {
    canvas.fill_box(origin + Vec2{i * step, 0}, origin + Vec2{(i + 1) * step, 14},
                    neutral_colour - ramp_steps + i);
  }
  canvas.ink_text(origin + Vec2{0, 22}, 0, fmt::format("{:g}% compressed", 100 * range));
  canvas.ink_text(origin + Vec2{width / 2, 22}, 0.5, "0");
  canvas.ink_text(origin + Vec2{width, 22}, 1, fmt::format("{:g}% stretched", 100 * range));
  canvas.ink_text(origin + Vec2{width, 50}, 1, size);
  if (faults.flipped.empty() && faults.overlapping.empty()) return;
  canvas.fill_box(origin + Vec2{0, 50}, origin + Vec2{14, 64}, fault_colour);
  canvas.ink_text(
      origin + Vec2{22, 50}, 0,
      fmt::format("{} flipped, {} overlapping", faults.flipped.size(), faults.overlapping.size()));
}

}  // namespace

std::string render_preview(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam,
                           const PreviewOptions& options) {
  const Strains strains = strains_of(mesh, uv);
  const LayoutFaults faults = find_faults(mesh, uv, seam);
  const double range = options.range > 0 ? options.range : strain_range(strains);
  const Box<2> box = bounds_of(uv);
  const Vec2 size = box.size();
  const double room = options.pixels - 2 * margin;
  const double zoom = std::max(size[0], size[1]) > 0 ? room / std::max(size[0], size[1]) : 0;
  const double height = std::ceil(zoom * size[1] + 2 * margin);
  const auto pixel = [&](Index corner) {
    return Vec2{margin + (room - zoom * size[0]) / 2 + zoom * (uv[corner][0] - box.low[0]),
                margin + zoom * (box.high[1] - uv[corner][1])};
  };
  Canvas canvas(options.pixels, static_cast<int>(height) + legend_height);
  const auto fill = [&](Index face, int colour) {
    canvas.fill_triangle({pixel(3 * face), pixel(3 * face + 1), pixel(3 * face + 2)}, colour);
  };

  double pixels = 0;
  for (Index face = 0; face < mesh.triangles.size(); ++face) {
    const double share = std::clamp(strains.stretch[face].signed_strain() / range, -1.0, 1.0);
    fill(face, neutral_colour + static_cast<int>(std::lround(ramp_steps * share)));
    pixels += zoom * zoom * std::abs(flat_orientation(uv, face)) / 2;
  }
  for (const auto* faces : {&faults.flipped, &faults.overlapping}) {
    for (const Index face : *faces) {
      fill(face, fault_colour);
      canvas.fill_box(pixel(3 * face) - Vec2{2, 2}, pixel(3 * face) + Vec2{2, 2},
                      fault_colour);  // However small it is.
    }
  }
  const bool roomy = pixels > roomy_face * static_cast<double>(mesh.triangles.size());
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const bool outline = mesh.twin[side] == none || seam[side] != 0;
    if (outline || (roomy && mesh.twin[side] < side))
      canvas.ink_line(pixel(side), pixel(next_side(side)), outline ? 1 : 0.26);
  }
  const char* unit = is_texture(options.sheet_boxes, strains.scale) ? "in UV" : "mm";
  draw_legend(canvas, {margin, height}, room, range,
              fmt::format("{:.4g} x {:.4g} {}", size[0], size[1], unit), faults);
  return canvas.png(palette());
}

}  // namespace seamline
