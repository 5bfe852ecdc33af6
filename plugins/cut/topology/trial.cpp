#include "cut/topology/trial.h"

#include "geometry/overlap.h"

namespace seamline {

std::vector<double> faulty_areas(const Mesh& mesh, std::span<const Chart> charts,
                                 std::span<const std::uint8_t> seam, std::vector<Vec2> uv) {
  // Each chart gets a cell of a grid to itself.
  const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(charts.size())));
  std::vector<Index> chart_of(mesh.triangles.size());
  for (Index c = 0; c < charts.size(); ++c) {
    const Chart& chart = charts[c];
    Box<2> box;
    for (Index side = 0; side < chart.twin.size(); ++side) box.add(uv[chart.mesh_side(side)]);
    const double size = norm(box.size());
    const std::size_t row = c / columns;
    const Vec2 cell{static_cast<double>(c % columns), static_cast<double>(row)};
    for (Index side = 0; side < chart.twin.size(); ++side) {
      Vec2& point = uv[chart.mesh_side(side)];
      point = cell + (size > 0 ? 0.9 / size : 0) * (point - box.low);
    }
    for (const Index face : chart.faces) chart_of[face] = c;
  }
  const LayoutFaults faults = find_faults(mesh, uv, seam);
  std::vector<double> areas(charts.size());
  for (const auto* faces : {&faults.flipped, &faults.overlapping}) {
    for (const Index face : *faces) areas[chart_of[face]] += mesh.area(face);
  }
  return areas;
}

}  // namespace seamline
