#include "cut/limit/creases.h"

#include <seamline/geometry/mesh/angles.hpp>
#include <seamline/geometry/mesh/folds.hpp>
#include "cut/repair/corners.h"

namespace seamline::cutting::limit {
namespace {

/// The sum of the angle defects that the creases may leave: that of a gently domed lid.
constexpr double most_curvature_left = 1;
/// A larger defect is the tip of a cone, which one slit takes away.
constexpr double least_tip = 0.7;

}  // namespace

std::optional<Surface> cut_at_creases(const Surface& surface, bool anyway) {
  const Mesh mesh = mesh_of(surface);
  const std::vector<std::uint8_t> before = surface.seams();
  std::vector<std::uint8_t> seam = before;
  std::vector<double> defects = angle_defects(mesh);
  for (Index side = 0; side < seam.size(); ++side) {
    const Index twin = mesh.twin[side];
    if (twin != none && std::abs(bend_at(mesh, std::min(side, twin))) >= creasing_bend) seam[side] = 1;
    if (twin == none || seam[side] != 0) defects[tail(mesh.triangles, side)] = 0;
  }
  double left = 0;
  for (const double defect : defects) left += defect < least_tip ? std::abs(defect) : 0;
  if ((left > most_curvature_left && !anyway) || seam == before) return std::nullopt;
  return surface.with(arrays::seam, std::move(seam));
}

}  // namespace seamline::cutting::limit
