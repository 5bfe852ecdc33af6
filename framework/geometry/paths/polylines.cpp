#include <seamline/geometry/paths/polylines.hpp>

#include <map>

namespace seamline {

std::vector<Chain> chain_seams(const Mesh& mesh, std::span<const std::uint8_t> seam,
                               std::span<const std::uint8_t> stops) {
  std::map<Index, std::vector<Index>> neighbours;
  for (Index side = 0; side < seam.size(); ++side) {
    if (seam[side] != 0 && mesh.twin[side] != none)
      neighbours[tail(mesh.triangles, side)].push_back(head(mesh.triangles, side));
  }
  std::map<Index, std::vector<Index>> left = neighbours;
  const auto is_end = [&](Index v) { return neighbours[v].size() != 2 || (!stops.empty() && stops[v] != 0); };
  std::vector<Chain> chains;
  for (const bool rings : {false, true}) {
    for (auto& [first, onwards] : left) {
      while (!onwards.empty() && (rings || is_end(first))) {
        Chain& chain = chains.emplace_back(1, first);
        do {
          const Index from = chain.back();
          chain.push_back(left[from].back());
          left[from].pop_back();
          std::erase(left[chain.back()], from);
        } while (chain.back() != first && !is_end(chain.back()));
      }
    }
  }
  return chains;
}

}  // namespace seamline
