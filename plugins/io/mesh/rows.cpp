#include "io/mesh/rows.h"

#include <seamline/geometry/base/parallel.hpp>

namespace seamline {

void normalise(std::span<Colour> colours, double full) {
  constexpr double overshoot = 2;  // Scanners write a little over 1.
  Colour largest{};
  for (const Colour& colour : colours) {
    for (int k = 0; k < 4; ++k) largest[k] = std::max(largest[k], colour[k]);
  }
  if (full == 0) full = *std::max_element(largest.begin(), largest.end()) >= overshoot ? 255 : 1;
  const Colour scales{full, full, full, largest[3] > 1 ? full : 1};  // Opacity is often a share all the same.
  for (Colour& colour : colours) {
    for (int k = 0; k < 4; ++k)
      colour[k] = colour[k] == unset ? 1 : std::clamp(colour[k] / scales[k], 0.0, 1.0);
  }
}

void spread_colours(PolygonMesh& mesh, std::span<const Colour> of_vertices,
                    std::span<const Colour> of_polygons) {
  if (of_vertices.empty() && of_polygons.empty()) return;
  mesh.colours.resize(mesh.corners.size());
  parallel_each(mesh.ends.size(), [&](std::size_t p) {
    // Programs that write both fill the unused kind with white.
    const bool flat = of_vertices.empty() || (!of_polygons.empty() && of_polygons[p] != white);
    for (Index c = mesh.begin(p); c < mesh.ends[p]; ++c)
      mesh.colours[c] = flat ? of_polygons[p] : of_vertices[mesh.corners[c]];
  });
}

void spread_uv(PolygonMesh& mesh, std::span<const Vec2> of_vertices) {
  if (of_vertices.empty()) return;
  mesh.uv.resize(mesh.corners.size());
  parallel_each(mesh.uv.size(), [&](std::size_t c) { mesh.uv[c] = of_vertices[mesh.corners[c]]; });
}

}  // namespace seamline
