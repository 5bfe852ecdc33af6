#include "cut/variational/disks.h"

#include <seamline/geometry/mesh/distance.hpp>
#include "cut/repair/divide.h"
#include "cut/repair/images.h"
#include "cut/repair/movable.h"
#include "cut/repair/relieve.h"
#include "cut/repair/small_pieces.h"

namespace seamline::variational {
namespace {

constexpr int most_orbits = 40;
constexpr std::size_t most_dart_rounds = 50;

std::vector<Chain> cuts_to_disks(const Surface& seamed, std::span<const Index> tips, const Context& context) {
  std::vector<double> cones(seamed.positions().size());
  for (const Index v : tips) cones[v] = pi;
  const CallResult disks = context.call("cut.cones", {{"in", seamed.with(arrays::cone, std::move(cones))},
                                                      {"tries", "1"},
                                                      {"holes", context.text("holes")}});
  return added_chains(seamed, disks.surface, tips);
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

/// With cuts against all that the flattener flips, crushes, or lays over itself.
Surface repaired(const Surface& disks, std::span<const Motion> symmetry, const Context& context) {
  using namespace cutting;
  Guide guide = guide_of(context, context.has("mender") ? context.text("mender") : "");
  // The flow has shown all the progress.
  guide.should_stop = [&](double /*share*/) { return context.out_of_time(); };
  RepairLoop loop(Editor(disks, Along::smooth, {symmetry.begin(), symmetry.end()}), settings_against_folds(),
                  guide);
  const Surface forecast = with_forecast_darts(loop, disks);
  return loop.run(loop.flattened(forecast), {dividing(loop), relieving(loop, most_dart_rounds)}).flat;
}

}  // namespace

Surface cut_to_disks(Surface surface, std::vector<Index> tips, std::span<const Motion> symmetry,
                     const Context& context) {
  std::size_t added = 0;
  // The images of one cut can make others needless, so they are added one by one.
  for (int round = 0; symmetry.size() > 1 && round < most_orbits; ++round) {
    std::vector<Chain> chains = cuts_to_disks(surface, tips, context);
    if (chains.empty()) break;
    chains = with_images(surface, shortest_of(chains, surface.positions()), symmetry);
    std::erase_if(tips, [&](Index tip) { return ends_near(chains, mesh_of(surface), tip); });
    added += chains.size();
    surface = straightened(with_chains(surface, chains, 1), chains);
  }
  if (symmetry.size() > 1)
    surface = without_small_pieces(surface, surface.get(arrays::source_seam), usual_smallest_piece);
  const std::vector<Chain> chains = cuts_to_disks(surface, tips, context);
  added += chains.size();
  surface = straightened(with_chains(surface, chains, 1), chains);
  if (context.has("flattener")) {
    surface = repaired(surface.with(cutting::kept_seams, surface.seams()), symmetry, context);
    added += cutting::MovableSeams(cutting::Editor(surface).seamed(surface)).chains().size();
    surface = surface.without(cutting::kept_seams);
  }
  context.figure("added_cuts", static_cast<double>(added));
  return surface;
}

}  // namespace seamline::variational
