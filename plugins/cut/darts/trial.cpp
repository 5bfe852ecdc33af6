#include "cut/darts/trial.h"

#include <seamline/geometry/mesh/measures.hpp>

namespace seamline {
namespace {

/// Keeps the limit through the rounding of placing and writing the pieces.
constexpr double safety = 1 - 1e-6;
/// A flattener that forbids flips crushes a face instead: to less than this share of its width.
constexpr double crushed = 0.25;
/// Of the mean area. A smaller face gives way at no cost, and to cut it free would leave a crumb.
constexpr double sliver = 0.05;

}  // namespace

Trial::Trial(const Mesh& mesh, std::vector<std::uint8_t> cuts, const DartOptions& options)
    : seam(std::move(cuts)), strained(mesh.triangles.size()) {
  const std::vector<Vec2> uv = options.flatten(seam);
  const Strains strains = strains_of(mesh, uv);
  const double area = std::accumulate(strains.areas.begin(), strains.areas.end(), 0.0);
  const double limit = safety * options.max_strain.value_or(infinity);
  strain = strains.quantile(1 - exempt_share);
  excess = std::max(strain - limit, 0.0);
  for (Index f = 0; f < strained.size(); ++f) {
    if (strains.areas[f] == 0) continue;
    if (flat_orientation(uv, f) <= 0) flipped.push_back(f);
    const bool counts = strains.areas[f] * static_cast<double>(strained.size()) > sliver * area;
    if (flat_orientation(uv, f) <= 0 || (counts && strains.stretch[f].smaller < crushed)) folded.push_back(f);
    if (std::abs(strains.stretch[f].signed_strain()) > limit) strained[f] = strains.areas[f] / area;
  }
  if (options.part_overlaps) overlaps = find_overlaps(mesh.twin, seam, uv);
}

}  // namespace seamline
