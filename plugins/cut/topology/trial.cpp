#include "cut/topology/trial.h"

#include <seamline/geometry/mesh/measures.hpp>

namespace seamline {

std::vector<Verdict> judge_charts(const Mesh& mesh, std::span<const Chart> charts,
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
  const Strains strains = strains_of(mesh, uv);
  std::vector<Verdict> verdicts;
  for (const Chart& chart : charts) {
    constexpr double crushed = 30;  // Larger over smaller stretch. Conformal is 1.
    Verdict& verdict = verdicts.emplace_back(Verdict{0, 4});
    Vec3 sums{};
    for (const Index face : chart.faces) {
      const Vec2 s{strains.stretch[face].larger, strains.stretch[face].smaller};
      sums += strains.areas[face] * Vec3{1, dot(s, s), 1 / (s[0] * s[0]) + 1 / (s[1] * s[1])};
      if (s[0] > crushed * s[1])
        verdict.faulty_area += 1e-3 * strains.areas[face];  // Still far better than overlap.
    }
    if (sums[0] > 0) verdict.distortion = 2 * std::sqrt(sums[1] * sums[2]) / sums[0];
  }
  const LayoutFaults faults = find_faults(mesh, uv, seam);
  for (const auto* faces : {&faults.flipped, &faults.overlapping}) {
    for (const Index face : *faces) verdicts[chart_of[face]].faulty_area += mesh.area(face);
  }
  return verdicts;
}

}  // namespace seamline
