#include "cut/variational/disks.h"

#include <seamline/geometry/mesh/distance.hpp>
#include "cut/repair/chains.h"
#include "cut/repair/images.h"
#include "cut/repair/small_pieces.h"

namespace seamline::variational {
namespace {

/// Straightening a cut can bring back the overlap that it parted, so after these rounds cuts stay on the
/// edges.
constexpr int straight_rounds = 3;
constexpr int most_orbits = 40;

std::vector<Chain> cuts_to_disks(const Surface& seamed, std::span<const Index> tips, const Context& context) {
  std::vector<double> cones(seamed.positions().size());
  for (const Index v : tips) cones[v] = pi;
  const CallResult disks = context.call(
      "cut.cones", {{"in", seamed.with(arrays::cone, std::move(cones))}, {"tries", "1"}, {"holes", "cut"}});
  return added_chains(seamed, disks.surface, tips);
}

std::vector<Chain> cuts_against_faults(const Surface& seamed, const Context& context) {
  if (!context.has("flattener")) return {};
  const CallResult parted =
      context.call("cut.darts", {{"in", seamed},
                                 {"count", "0"},
                                 {"overlap", "forbid"},
                                 {"flattener", context.text("flattener")},
                                 {"mender", context.has("mender") ? context.text("mender") : ""}});
  return added_chains(seamed, parted.surface, {});
}

const Chain& shortest_of(const std::vector<Chain>& chains, std::span<const Vec3> positions) {
  return *std::min_element(chains.begin(), chains.end(), [&](const Chain& a, const Chain& b) {
    return length_of(a, positions) < length_of(b, positions);
  });
}

bool ends_near(const std::vector<Chain>& chains, const Mesh& mesh, Index vertex) {
  const double reach = narrowest_strip * std::sqrt(surface_area(mesh));
  const auto is_near = [&](Index end) { return norm(mesh.positions[end] - mesh.positions[vertex]) < reach; };
  return std::any_of(chains.begin(), chains.end(),
                     [&](const Chain& chain) { return is_near(chain.front()) || is_near(chain.back()); });
}

}  // namespace

Surface cut_to_disks(Surface surface, std::vector<Index> tips, std::span<const Motion> symmetry,
                     const Context& context) {
  const auto next_cuts = [&] {
    const std::vector<Chain> chains = cuts_to_disks(surface, tips, context);
    return chains.empty() ? cuts_against_faults(surface, context) : chains;
  };
  std::size_t added = 0;
  // The images of one cut can make others needless, so they are added one by one.
  for (int round = 0; symmetry.size() > 1 && round < most_orbits; ++round) {
    std::vector<Chain> chains = next_cuts();
    if (chains.empty()) break;
    chains = with_images(surface, shortest_of(chains, surface.positions()), symmetry);
    std::erase_if(tips, [&](Index tip) { return ends_near(chains, mesh_of(surface), tip); });
    added += chains.size();
    surface = straightened(with_chains(surface, chains, 1), chains);
  }
  if (symmetry.size() > 1)
    surface = without_small_pieces(surface, surface.get(arrays::source_seam), smallest_piece);
  for (int round = 0; round <= straight_rounds; ++round) {
    const std::vector<Chain> chains = next_cuts();
    if (chains.empty()) break;
    added += chains.size();
    surface = with_chains(surface, chains, 1);
    if (round < straight_rounds) surface = straightened(surface, chains);
  }
  context.figure("added_cuts", static_cast<double>(added));
  return surface;
}

}  // namespace seamline::variational
