#include "fit/wrap/refine/proposals.h"

#include "fit/wrap/shell/curvature.h"
#include "fit/wrap/shell/edits.h"

namespace seamline::wrapping {
namespace {

/// More often across the rulings than along them.
Cut random_cut(const Shell& shell, Index face, Random& random) {
  const Bending bending(shell);
  const Vec3 way = bending.steepest(face);
  return {face, random.share() < settings.odds.across ? cross(bending.normals[face], way) : way};
}

}  // namespace

Shell with_merger(Shell shell, const Target& target, bool may_round, Random& random) {
  const Patches patches(shell);
  std::vector<Merger> mergers = find_mergers(shell, patches, target);
  std::erase_if(mergers, [&](const Merger& merger) { return merger.rounds_crease && !may_round; });
  if (mergers.empty()) return shell;
  std::size_t pick = 0;
  while (random.share() < settings.odds.passing) ++pick;
  merge_cheapest(shell, patches, std::span(mergers).subspan(pick % mergers.size()), target);
  return shell;
}

Shell with_divisions(Shell shell, const Candidate& candidate, const Target& target, std::size_t count,
                     Random& random) {
  const Patches patches(shell);
  std::vector<double> odds;
  for (const Candidate::Point& point : candidate.points)
    odds.push_back(point.area * std::pow(point.distance, settings.odds.distance_power));
  for (int misses = 0; count > 0; --count) {
    double left = random.share() * std::accumulate(odds.begin(), odds.end(), 0.0);
    if (!(left > 0)) break;
    std::size_t pick = 0;
    while (pick + 1 < odds.size() && (left -= odds[pick]) > 0) ++pick;
    const Index face = candidate.points[pick].face;
    Shell divided = shell;
    divide(divided, random_cut(shell, face, random));
    merge_down(divided, target, none);
    if (Patches(divided).count <= Patches(shell).count &&
        ++misses < settings.budget.most_misses) {  // It has only clipped a corner.
      ++count;
      continue;
    }
    shell = std::move(divided);
    for (std::size_t i = 0; i < odds.size(); ++i) {
      if (patches.of[candidate.points[i].face] == patches.of[face]) odds[i] = 0;
    }
  }
  return shell;
}

Shell with_fault_cut(const Candidate& candidate, const Target& target, bool has_room, Random& random) {
  Shell shell = candidate.shell;
  const std::vector<Cut>& cuts = candidate.overlaps.empty()
                                     ? candidate.pinches
                                     : candidate.overlaps[random.below(candidate.overlaps.size())];
  const Cut cut = cuts.empty() ? random_cut(shell, candidate.kink, random) : cuts[random.below(cuts.size())];
  if (random.share() < 0.5 && drop_darts(shell, cut.face, target)) return shell;
  const bool transfers = random.share() < 0.5;
  if (!transfers && !has_room) shell = with_merger(std::move(shell), target, false, random);
  divide(shell, cut);
  if (!transfers) return shell;
  return with_transfer(std::move(shell), Patches(candidate.shell), target, random);
}

Shell with_transfer(Shell shell, const Patches& whole, const Target& target, Random& random) {
  const Patches patches(shell);
  std::vector<Index> origin(patches.count);
  for (Index face = 0; face < patches.of.size(); ++face) origin[patches.of[face]] = whole.of[face];
  Index smallest = none;
  for (Index patch = 0; patch < patches.count; ++patch) {
    if (std::ranges::count(origin, origin[patch]) > 1 &&
        (smallest == none || patches.areas[patch] < patches.areas[smallest]))
      smallest = patch;
  }
  std::vector<Merger> mergers = find_mergers(shell, patches, target);
  std::erase_if(mergers, [&](const Merger& merger) {
    const auto [a, b] = merger.patches;
    return (a != smallest && b != smallest) || origin[a] == origin[b] || merger.rounds_crease;
  });
  if (!mergers.empty())
    merge(shell, patches, mergers[random.below(std::min<std::size_t>(mergers.size(), 2))], target);
  return shell;
}

}  // namespace seamline::wrapping
