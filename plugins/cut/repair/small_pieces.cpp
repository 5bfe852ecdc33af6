#include "cut/repair/small_pieces.h"

#include <map>

#include <seamline/geometry/mesh/distance.hpp>

namespace seamline {

Surface without_small_pieces(const Surface& surface, std::span<const std::uint8_t> kept,
                             double smallest_piece) {
  const Mesh mesh = mesh_of(surface);
  const double area = surface_area(mesh);
  std::vector<std::uint8_t> seam = surface.seams();
  for (bool changed = true; changed;) {
    const DisjointSets::Labels pieces = label_pieces(mesh.twin, seam);
    std::vector<double> areas(pieces.count);
    for (Index f = 0; f < pieces.of.size(); ++f) areas[pieces.of[f]] += mesh.area(f);
    std::map<std::pair<Index, Index>, std::pair<double, std::vector<Index>>> shores;
    for (Index side = 0; side < seam.size(); ++side) {
      if (seam[side] == 0 || mesh.twin[side] == none || (!kept.empty() && kept[side] != 0)) continue;
      const Index own = pieces.of[side / 3];
      const Index other = pieces.of[mesh.twin[side] / 3];
      const bool has_larger_neighbour = std::pair(areas[own], own) < std::pair(areas[other], other);
      if (!is_small_piece(areas[own] / area, has_larger_neighbour, smallest_piece)) continue;
      shores[{own, other}].first += mesh.length(side);
      shores[{own, other}].second.push_back(side);
    }
    std::vector<std::pair<double, std::vector<Index>>> longest(pieces.count);
    for (const auto& [pair, shore] : shores) longest[pair.first] = std::max(longest[pair.first], shore);
    for (const auto& [length, sides] : longest) {
      for (const Index side : sides) seam[side] = seam[mesh.twin[side]] = 0;
    }
    changed = !shores.empty();
  }
  return surface.with(arrays::seam, std::move(seam));
}

}  // namespace seamline
