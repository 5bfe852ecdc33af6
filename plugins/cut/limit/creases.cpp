#include "cut/limit/creases.h"

#include <seamline/geometry/mesh/angles.hpp>
#include <seamline/geometry/mesh/folds.hpp>

namespace seamline::cutting::limit {
namespace {

/// The facets of a round wall bend by less.
constexpr double least_crease = 50 * pi / 180;
/// The sum of the angle defects that the creases may leave: that of a gently domed lid.
constexpr double most_curvature_left = 1;

}  // namespace

std::optional<Surface> cut_at_creases(const Surface& surface) {
  const Mesh mesh = mesh_of(surface);
  const std::vector<std::uint8_t> before = surface.seams();
  std::vector<std::uint8_t> seam = before;
  std::vector<double> defects = angle_defects(mesh);
  for (Index side = 0; side < seam.size(); ++side) {
    const Index twin = mesh.twin[side];
    if (twin != none && std::abs(bend_at(mesh, std::min(side, twin))) >= least_crease) seam[side] = 1;
    if (twin == none || seam[side] != 0) defects[tail(mesh.triangles, side)] = 0;
  }
  double left = 0;
  for (const double defect : defects) left += std::abs(defect);
  if (left > most_curvature_left || seam == before) return std::nullopt;
  return surface.with(arrays::seam, std::move(seam));
}

}  // namespace seamline::cutting::limit
