#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

struct PreviewOptions {
  int pixels = 1000;  ///< The picture's width, and the most that the layout takes of its height.
  double range = 0;   ///< The strain at which the colours end. 0: a round figure that covers 95% of the area.
  std::span<const Vec<4>> sheet_boxes;
};

/// A PNG of the layout: red where stretched, blue where compressed, magenta where flipped or overlapping.
std::string render_preview(const Mesh& mesh, std::span<const Vec2> uv, std::span<const std::uint8_t> seam,
                           const PreviewOptions& options);

}  // namespace seamline
