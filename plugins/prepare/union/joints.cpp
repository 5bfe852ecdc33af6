#include "prepare/union/outside.h"

namespace seamline::uniting {

std::vector<Index> join_faces(const Cutup& cutup, std::span<const Exposure> exposure) {
  const Arrangement& arrangement = cutup.arrangement;
  std::vector<Index> mate = arrangement.twin;
  for (Index side = 0; side < mate.size(); ++side) {
    if (mate[side] != none && !(exposure[side / 3].stays && exposure[mate[side] / 3].stays))
      mate[side] = none;
  }
  for (const Arrangement::Crossing& sides : arrangement.crossings) {
    const auto exposed = [&](Index k) -> const Exposure& { return exposure[sides[k] / 3]; };
    const auto start = [&](Index k) {
      return exposed(k).turns_over() ? head(arrangement.triangles, sides[k])
                                     : tail(arrangement.triangles, sides[k]);
    };
    const auto join = [&](Index j, Index k) {
      const auto is_free = [&](Index i) { return exposed(i).stays && mate[sides[i]] == none; };
      if (!is_free(j) || !is_free(k) || start(j) == start(k)) return false;
      mate[sides[j]] = sides[k];
      mate[sides[k]] = sides[j];
      return true;
    };
    bool joined = false;
    for (Index k = 0; k < 4; ++k) {
      const Index next = (k + 1) % 4;
      const bool is_solid_between = !(next < 2 ? exposed(k).front : exposed(k).back);
      if (is_solid_between && join(k, next)) joined = true;
    }
    // A sheet that crosses itself has no larger side, and parts into two that touch.
    const auto part = [&](Index k) { return cutup.part(sides[k] / 3); };
    const auto rank = [&](Index k) {
      return std::pair(static_cast<float>(cutup.parts.all[part(k)].area), part(k));
    };
    const bool all_stay = std::ranges::all_of(sides, [&](Index side) { return exposure[side / 3].stays; });
    if (part(0) != part(1) || !all_stay) {
      const Index larger = rank(0) > rank(1) ? 0 : 1;
      for (const Index k : {larger, 1 - larger})
        joined = joined || (!cutup.is_skirt(sides[k] / 3) && join(k, k + 2));
    }
    if (joined) continue;
    for (Index k = 0; k < 4; ++k) join(k, (k + 1) % 4);
    for (Index k = 0; k < 2; ++k) join(k, k + 2);
  }
  return mate;
}

}  // namespace seamline::uniting
