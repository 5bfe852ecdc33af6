#include "cut/variational/loops.h"

#include <utility>

#include "cut/variational/marching.h"

namespace seamline::variational {
namespace {

/// How far a loop stays from a vertex that it must not pass, over a face's size.
constexpr double standoff = 0.1;
/// The share of a neck's lacking width that one step makes up for.
constexpr double widening = 0.5;
/// How far a part that is too narrow may stick out, over its `reach`.
constexpr double longest_spur = 2.5;

void hold(const Domain& domain, Index vertex, Index region, Levels& levels) {
  const auto corners = domain.corners_at(vertex);
  const double margin = standoff * (corners.empty() ? domain.spacing : domain.sizes[corners[0] / 3]);
  levels[region][vertex] = -margin;
  levels[1 - region][vertex] = margin;
}

/// Whether the vertex can leave its region without changing that one's topology.
bool is_simple(const Domain& domain, const std::vector<Index>& region, Index v) {
  int changes = 0;
  for (const Index corner : domain.corners_at(v)) {
    const auto is_own = [&](Index side) { return region[tail(domain.mesh.triangles, side)] == region[v]; };
    changes += is_own(next_side(corner)) != is_own(previous_side(corner)) ? 1 : 0;
  }
  return changes == 2 && domain.fixed[v] == 0;
}

/// Takes vertices out of their regions, in their order and as far as the topology allows. Returns the others.
template <class Take>
std::vector<Index> peel(const Domain& domain, const std::vector<Index>& region,
                        std::vector<std::pair<double, Index>> order, const Take& take) {
  std::sort(order.begin(), order.end());
  std::vector<Index> left;
  for (const auto& entry : order) left.push_back(entry.second);
  while (std::erase_if(left, [&](Index v) { return is_simple(domain, region, v) && (take(v), true); }) > 0)
    continue;
  return left;
}

/// A region without as many of its shallow vertices as its topology can spare.
struct Thinned {
  std::vector<Index> peeled;
  std::vector<Index> spine;  ///< The shallow ones that are left. They run along its necks.
  std::vector<Index> rim;    ///< All that are left beside a peeled one.
};

Thinned thin(const Domain& domain, const Levels& levels, Index own, std::span<const double> shallow) {
  std::vector<Index> region = levels.regions();
  std::vector<std::pair<double, Index>> order;
  for (Index v = 0; v < region.size(); ++v) {
    if (region[v] == own && -levels[own][v] < shallow[v]) order.emplace_back(-levels[own][v], v);
  }
  Thinned thinned;
  thinned.spine = peel(domain, region, std::move(order), [&](Index v) {
    region[v] = none;
    thinned.peeled.push_back(v);
  });
  for (const Index v : thinned.peeled) {
    for (const Index corner : domain.corners_at(v)) {
      const Index next = head(domain.mesh.triangles, corner);
      if (std::exchange(region[next], none) == own) thinned.rim.push_back(next);
    }
  }
  return thinned;
}

}  // namespace

std::vector<double> distances_from(const Domain& domain, std::span<const Index> vertices, double limit) {
  std::vector<double> distances(domain.vertex_count(), limit);
  for (const Index v : vertices) distances[v] = 0;
  march(domain, vertices, distances);
  return distances;
}

Levels loops_round(const Domain& domain, std::span<const Index> centres, std::span<const double> inside) {
  Levels levels(2, inside.size());
  for (Index v = 0; v < inside.size(); ++v)
    std::tie(levels[0][v], levels[1][v]) = std::pair(inside[v], -inside[v]);
  std::vector<Index> before(inside.size(), 1);
  for (const Index v : centres) before[v] = 0;
  keep_topology(domain, std::move(before), levels);
  return levels;
}

void keep_width(const Domain& domain, const Levels& before, std::span<const double> reach, Levels& levels) {
  const double limit = (longest_spur + 1) * *std::max_element(reach.begin(), reach.end());
  for (const Index own : {0, 1}) {
    const Thinned thinned = thin(domain, before, own, reach);
    const std::vector<double> from_spine = distances_from(domain, thinned.spine, limit);
    for (Index v = 0; v < from_spine.size(); ++v) {
      const double lack =
          from_spine[v] < limit ? std::max(before[own][v] + reach[v] - from_spine[v], 0.0) : 0;
      levels[own][v] -= widening * lack;
      levels[1 - own][v] += widening * lack;
    }
    const std::vector<double> from_rim = distances_from(domain, thinned.rim, limit);
    for (const Index v : thinned.peeled) {
      levels[own][v] = std::max(levels[own][v], std::min(from_rim[v] - longest_spur * reach[v], reach[v]));
      levels[1 - own][v] = -levels[own][v];
    }
  }
}

void keep_topology(const Domain& domain, std::vector<Index> before, Levels& levels) {
  std::vector<std::pair<double, Index>> movers;  // Those that have gone furthest come first.
  for (Index v = 0; v < before.size(); ++v) {
    const double lead = levels[1 - before[v]][v] - levels[before[v]][v];
    if (lead < 0) movers.emplace_back(lead, v);
    if (lead == 0) hold(domain, v, before[v], levels);
  }
  for (const Index v : peel(domain, before, std::move(movers), [&](Index v) { before[v] = 1 - before[v]; }))
    hold(domain, v, before[v], levels);
}

}  // namespace seamline::variational
