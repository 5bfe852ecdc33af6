#include "cut/repair/chains.h"

#include <set>

#include "common/prices.h"
#include "cut/repair/images.h"
#include "cut/repair/refine.h"
#include "cut/repair/straighten.h"

namespace seamline {
namespace {

/// Cuts that meet at a fork take turns.
constexpr int most_rounds = 8;

}  // namespace

Surface with_chains(const Surface& surface, std::span<const Chain> chains, std::uint8_t is_seam) {
  std::set<std::pair<Index, Index>> edges;
  for (const Chain& chain : chains) {
    for (std::size_t i = 1; i < chain.size(); ++i) edges.insert(std::minmax(chain[i - 1], chain[i]));
  }
  std::vector<std::uint8_t> seam = surface.seams();
  const auto triangles = surface.triangles();
  for (Index side = 0; side < seam.size(); ++side) {
    if (edges.contains(std::minmax<Index>({tail(triangles, side), head(triangles, side)})))
      seam[side] = is_seam;
  }
  return surface.with(arrays::seam, std::move(seam));
}

std::vector<Chain> added_chains(const Surface& before, const Surface& after, std::span<const Index> tips) {
  const Mesh mesh = mesh_of(before);
  const auto old = before.get(arrays::seam);
  std::vector<std::uint8_t> added = after.seams();
  std::vector<std::uint8_t> stops(mesh.positions.size());
  for (const Index v : tips) stops[v] = 1;
  for (Index side = 0; side < added.size(); ++side) {
    if (old[side] == 0 && mesh.twin[side] != none) continue;
    added[side] = 0;
    stops[tail(mesh.triangles, side)] = 1;
  }
  return chain_seams(mesh, added, stops);
}

Surface refined(const Surface& surface, std::span<const double> longest) {
  const Remesh finer = bisect_edges(mesh_of(surface), longest);
  return finer.triangles.empty() ? surface : surface.remeshed(finer);
}

Surface straightened(Surface surface, std::vector<Chain> chains) {
  for (int round = 0; round < most_rounds && !chains.empty(); ++round) {
    Straightened taut = straighten(mesh_of(surface), surface.get(arrays::seam), chains, seam_prices(surface));
    surface = with_chains(surface, chains, 0).remeshed(taut.mesh);
    surface = with_chains(with_chains(surface, taut.chains, 1), taut.waiting, 1);
    chains = std::move(taut.waiting);
  }
  return surface;
}

std::vector<Chain> with_images(const Surface& surface, const Chain& chain, std::span<const Motion> symmetry) {
  const std::vector<Chain> images = images_of(mesh_of(surface), surface.get(arrays::seam), chain, symmetry);
  std::vector<Index> ends;
  for (const Chain& image : images) ends.insert(ends.end(), {image.front(), image.back()});
  return added_chains(surface, with_chains(surface, images, 1), ends);  // One may end on another.
}

}  // namespace seamline
