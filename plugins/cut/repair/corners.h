// Whether a shape is round, or has its curvature in corners.
#pragma once

#include <seamline/geometry/mesh/angles.hpp>
#include <seamline/geometry/mesh/distance.hpp>
#include <seamline/geometry/mesh/folds.hpp>
#include <seamline/geometry/mesh/mesh.hpp>
#include <utility>

namespace seamline {

/// The least bend of a crease. That of a chamfer, and of the facets of a round wall, is less.
inline constexpr double creasing_bend = 50 * pi / 180;

/// Whether its creases alone are as long as the seams of fifty pieces, so that no smooth seams could shape
/// it.
inline bool is_too_creased(const Mesh& mesh) {
  constexpr double most_length = 20;                          // Over the root of the area.
  const double shortest = 0.01 * norm(mesh.bounds().size());  // Shorter sharp edges may be a scan's noise.
  double length = 0;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    if (mesh.twin[side] < side && mesh.length(side) >= shortest &&
        std::abs(bend_at(mesh, side)) >= creasing_bend)
      length += mesh.length(side);
  }
  return length > most_length * std::sqrt(surface_area(mesh));
}

/// The share of all absolute angle defects that lies at vertices on a crease, or at those with
/// a defect as large as its bend. 1 if there is next to no curvature at all.
inline double cornered_share(const Mesh& mesh) {
  constexpr double no_curvature = 0.05;  // A file's rounding leaves less.
  std::vector<double> defects = angle_defects(mesh);
  std::vector<bool> is_sharp(defects.size());
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const Index v = tail(mesh.triangles, side);
    if (mesh.twin[side] == none) defects[v] = 0;
    if (mesh.twin[side] != none && std::abs(bend_at(mesh, side)) >= creasing_bend) is_sharp[v] = true;
  }
  double all = no_curvature;
  double round = 0;
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const Index v = tail(mesh.triangles, side);
    const double defect = std::abs(std::exchange(defects[v], 0));
    all += defect;
    round += is_sharp[v] || defect >= creasing_bend ? 0 : defect;
  }
  return 1 - round / all;
}

}  // namespace seamline
