#include "cut/variational/disks.h"

#include <set>

#include "common/prices.h"
#include "cut/variational/straighten.h"

namespace seamline {
namespace {

/// Cuts that meet at a fork take turns.
constexpr int most_rounds = 8;
/// Straightening a cut can bring back the overlap that it parted, so the last round's stay on the edges.
constexpr int parting_rounds = 3;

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

Surface straightened(Surface surface, std::vector<Chain> chains) {
  for (int round = 0; round < most_rounds && !chains.empty(); ++round) {
    Straightened taut =
        straighten(mesh_of(surface), surface.get(arrays::seam), chains, surface.get(cut_prices));
    surface = with_chains(surface, chains, 0).remeshed(taut.mesh);
    surface = with_chains(with_chains(surface, taut.chains, 1), taut.waiting, 1);
    chains = std::move(taut.waiting);
  }
  return surface;
}

}  // namespace

Surface cut_to_disks(const Surface& seamed, std::span<const Index> tips, const Context& context) {
  std::vector<double> cones(seamed.positions().size());
  for (const Index v : tips) cones[v] = pi;
  const CallResult disks = context.call(
      "cut.cones", {{"in", seamed.with(arrays::cone, std::move(cones))}, {"tries", "1"}, {"holes", "cut"}});
  warn_of(context, disks.warnings);
  std::vector<Chain> chains = added_chains(seamed, disks.surface, tips);
  std::size_t added = chains.size();
  Surface surface = straightened(disks.surface.without(arrays::cone), chains);
  for (int round = 1; context.has("flattener") && round <= parting_rounds; ++round) {
    const CallResult parted =
        context.call("cut.darts", {{"in", surface},
                                   {"count", "0"},
                                   {"overlap", "forbid"},
                                   {"flattener", context.text("flattener")},
                                   {"mender", context.has("mender") ? context.text("mender") : ""}});
    chains = added_chains(surface, parted.surface, {});
    if (chains.empty()) break;
    added += chains.size();
    surface = with_chains(surface, chains, 1);
    if (round < parting_rounds) surface = straightened(surface, chains);
  }
  context.figure("added_cuts", static_cast<double>(added));
  return surface;
}

}  // namespace seamline
