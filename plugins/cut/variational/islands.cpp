#include "cut/variational/islands.h"

#include <map>

#include <seamline/geometry/base/ties.hpp>
#include "cut/repair/small_pieces.h"

namespace seamline::variational {
namespace {

/// Each costs about as much as a step.
constexpr std::size_t most_trials = 300;

/// A connected part of a region.
struct Island {
  double area = 0;
  Index tip = none;
  std::map<Index, double> shores;  ///< The length of outline that it has with each other island.
};

DisjointSets::Labels label_islands(const Mesh& mesh, const std::vector<Index>& region) {
  DisjointSets sets(region.size());
  for (Index side = 0; side < mesh.twin.size(); ++side) {
    const Index a = tail(mesh.triangles, side);
    const Index b = head(mesh.triangles, side);
    if (region[a] == region[b]) sets.join(a, b);
  }
  return std::move(sets).labels();
}

std::vector<Island> survey_islands(const Domain& domain, const Partition& cut,
                                   const DisjointSets::Labels& labels) {
  std::vector<Island> islands(labels.count);
  const auto curvature = [&](Index v) {
    double sum = 0;
    for (const Index corner : domain.corners_at(v))
      sum += domain.curvature[corner / 3] * domain.elements[corner / 3].area;
    return std::abs(sum);
  };
  for (Index v = 0; v < domain.vertex_count(); ++v) {
    Island& island = islands[labels.of[v]];
    if (island.tip == none || curvature(v) > curvature(island.tip)) island.tip = v;
  }
  cut.each_element(domain, [&](const Element& element) {
    islands[labels.of[cut.vertex_of(element)]].area += element.area;
  });
  for (const CutPoint& point : cut.points) {
    if (point.across != none)
      islands[labels.of[point.vertex]].shores[labels.of[cut.points[point.across].vertex]] += point.length;
  }
  return islands;
}

/// Gives the vertices of each island to the region that is its heir, if it has one. Its other shores stay.
void hand_over(const Domain& domain, std::span<const Index> island_of, std::span<const Index> heirs,
               Levels& levels) {
  const std::vector<Index> region = levels.regions();
  for (Index v = 0; v < region.size(); ++v) {
    const auto take = [&](Index from, Index to) {
      if (to == none || to == from) return;
      levels[to][v] = std::min(levels[to][v], levels[from][v] - tie * domain.spacing);
      levels[from][v] = std::max(levels[from][v], 0.0) + domain.spacing;
    };
    take(region[v], heirs[island_of[v]]);
    for (const Index corner : domain.corners_at(v)) {
      const Index next = head(domain.mesh.triangles, corner);
      if (region[next] != region[v]) take(region[next], heirs[island_of[next]]);
    }
  }
}

}  // namespace

std::vector<Index> dissolve_small_islands(const Domain& domain, double smallest_piece, Levels& levels) {
  std::vector<Index> tips;
  for (bool changed = true; changed;) {
    changed = false;
    const Partition cut(domain, levels);
    const DisjointSets::Labels labels = label_islands(domain.mesh, cut.region);
    const std::vector<Island> islands = survey_islands(domain, cut, labels);
    std::vector<Index> heir(islands.size(), none);
    for (Index i = 0; i < islands.size(); ++i) {
      const Island& island = islands[i];
      if (!is_small_piece(island.area, !island.shores.empty(), smallest_piece)) continue;
      // Only the smallest among its neighbours goes in one round, so that its heir stays.
      const auto is_smaller = [&](const auto& shore) {
        return std::pair(islands[shore.first].area, shore.first) < std::pair(island.area, i);
      };
      if (std::any_of(island.shores.begin(), island.shores.end(), is_smaller)) continue;
      const auto longest = std::max_element(island.shores.begin(), island.shores.end(),
                                            [](const auto& a, const auto& b) { return a.second < b.second; });
      heir[i] = cut.region[islands[longest->first].tip];
      if (island.shores.size() == 1 && !is_small_piece(islands[longest->first].area, true, smallest_piece))
        tips.push_back(island.tip);
      changed = true;
    }
    hand_over(domain, labels.of, heir, levels);
  }
  return tips;
}

std::size_t merge_islands(const Domain& domain, const FlowOptions& options, const Descent& descent,
                          Levels& levels) {
  Distortion distortion(domain, options.energy, weights_for(domain, options.energy), none, options.tolerated);
  const auto energy_of = [&](const Levels& own) {
    const Partition cut(domain, own);
    return distortion.respond(cut).energy + descent.length_weight * cut.length(domain, options.prices);
  };
  const Partition cut(domain, levels);
  const DisjointSets::Labels labels = options.symmetry.size() > 1
                                          ? DisjointSets::Labels{cut.region, levels.count()}
                                          : label_islands(domain.mesh, cut.region);
  const std::vector<Island> islands = survey_islands(domain, cut, labels);
  std::vector<std::tuple<double, Index, Index>> pairs;  // The smallest island first, with a larger neighbour.
  for (Index i = 0; i < islands.size(); ++i) {
    for (const auto& [other, length] : islands[i].shores) {
      if (std::pair(islands[i].area, i) < std::pair(islands[other].area, other))
        pairs.emplace_back(islands[i].area, i, other);
    }
  }
  std::sort(pairs.begin(), pairs.end());
  pairs.resize(std::min(pairs.size(), most_trials));

  std::vector<Index> owner = labels.of;
  double least = energy_of(levels);
  std::size_t merged = 0;
  for (const auto& [area, one, other] : pairs) {
    const Index from = owner[islands[one].tip];
    const Index to = owner[islands[other].tip];
    if (from == to || descent.watch(1)) continue;
    std::vector<Index> heir(islands.size(), none);
    heir[from] = cut.region[islands[to].tip];
    Levels trial = levels;
    hand_over(domain, owner, heir, trial);
    const double energy = energy_of(trial);
    if (energy >= least) continue;
    least = energy;
    levels = std::move(trial);
    std::replace(owner.begin(), owner.end(), from, to);
    ++merged;
  }
  return merged;
}

}  // namespace seamline::variational
