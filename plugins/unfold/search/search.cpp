#include "unfold/search/search.h"

#include <utility>

#include <seamline/geometry/base/parallel.hpp>
#include "unfold/search/first_tree.h"
#include "unfold/search/settings.h"
#include "unfold/search/untangle.h"

namespace seamline {
namespace {

/// Searches that run side by side. Their number is fixed, so that the result does not depend on the threads.
constexpr std::size_t chains = 2;

struct Untangled {
  std::vector<std::uint8_t> joined;
  std::uint64_t work = 0;
  bool flawless = false;  ///< It needed no further piece, and no cut through a flat region.
};

Watch within(const Watch& watch, double from, double to) {
  return [&watch, from, to](double done) { return watch(from + (to - from) * std::min(done, 1.0)); };
}

Untangler start_chain(const Hinges& hinges, std::uint64_t seed, std::uint64_t stream) {
  Random random(seed, stream);
  std::vector<std::uint8_t> tree = first_tree(hinges, random);
  return {hinges, std::move(tree), random};
}

Untangled untangle(const Hinges& hinges, const EffortBudget& budget, std::uint64_t seed, const Watch& watch) {
  std::array<std::optional<Untangler>, chains> all;
  parallel_for(chains, [&](std::size_t i) { all[i] = start_chain(hinges, seed, i); });
  const double faces = std::max<double>(hinges.face_count(), net_search.budget.fewest_faces);
  const double round = std::min(500 * faces, 5e6);
  const double first = std::log1p(all[0]->overlaps());
  bool has_flats = std::count(hinges.joint.begin(), hinges.joint.end(), Joint::flat) > 0;
  Joint loosest = Joint::bent;
  Untangled best;
  std::size_t least = std::numeric_limits<std::size_t>::max();
  for (double work = 0, gained = 0;; work += round) {
    for (const std::optional<Untangler>& chain : all) {
      if (chain->overlaps() >= least) continue;
      least = chain->overlaps();
      best = {chain->forest().joined(), chain->forest().work(), least == 0 && loosest == Joint::bent};
      gained = work;
    }
    if (least == 0) return best;
    if (watch(std::max(1 - std::log1p(least) / first, work / budget.untangling)) || work >= budget.untangling)
      break;
    if (work - gained > budget.patience * faces) {
      if (!std::exchange(has_flats, false)) break;
      loosest = Joint::flat;
      gained = work;
    }
    parallel_for(chains, [&](std::size_t i) { all[i]->run(static_cast<std::uint64_t>(round), loosest); });
  }
  all = {};
  Untangler last(hinges, std::move(best.joined), Random(seed));
  last.split([&] { watch(1); });
  return {last.forest().joined()};
}

/// The first with the least cost.
Improved best_of(std::size_t count, const std::function<Improved(std::size_t)>& make) {
  std::vector<Improved> all(count);
  parallel_for(count, [&](std::size_t i) { all[i] = make(i); });
  return std::move(*std::min_element(all.begin(), all.end(),
                                     [](const Improved& a, const Improved& b) { return a.cost < b.cost; }));
}

}  // namespace

Improved search_net(const Hinges& hinges, const SearchOptions& options) {
  const EffortBudget& budget = net_search.budget.by_effort[static_cast<int>(options.effort)];
  const double faces =
      std::clamp<double>(hinges.face_count(), net_search.budget.fewest_faces, net_search.budget.most_faces);
  double work = (options.paper ? budget.paging : budget.pressing) *
                std::min(faces, std::sqrt(faces * net_search.budget.usual_faces));
  const Watch silent = [&](double) { return options.watch(-1); };
  const auto finish = [&](const std::vector<std::uint8_t>& joined, const Watch& watch) {
    return best_of(chains, [&](std::size_t i) {
      return improve(hinges, joined, options.paper, work, Random(options.seed, i), i == 0 ? watch : silent);
    });
  };
  if (options.paper) return finish(std::vector<std::uint8_t>(hinges.joint.size()), options.watch);

  const double untangling_share =
      options.effort == Effort::low || faces > 10 * net_search.budget.usual_faces ? 0.8 : 0.1;
  Untangled start = untangle(hinges, budget, options.seed, within(options.watch, 0, untangling_share));
  if (start.flawless && options.effort == Effort::low)
    return {lay_net(hinges, start.joined), {}, start.joined};
  const double trial = net_search.budget.trial_share * work;
  if (start.flawless && static_cast<double>(start.work) < trial) {
    start.joined = best_of(net_search.budget.trunks, [&](std::size_t i) {
                     Untangler chain = start_chain(hinges, options.seed, chains + i);
                     chain.run(static_cast<std::uint64_t>(trial / 2), Joint::bent);
                     return improve(hinges, chain.overlaps() == 0 ? chain.forest().joined() : start.joined,
                                    {}, trial, Random(options.seed, chains + i), silent);
                   }).joined;
    work -= trial * net_search.budget.trunks / chains;
  }
  return finish(start.joined, within(options.watch, untangling_share, 1));
}

}  // namespace seamline
