#include "cut/limit/search.h"

#include <chrono>

#include "base/parallel.h"
#include "cut/limit/plan.h"
#include "cut/limit/steps.h"
#include "cut/limit/tune.h"
#include "cut/tools/chains.h"
#include "geometry/distance.h"

namespace seamline {
namespace {

constexpr int most_rounds = 60;
double now() {
  static auto t = std::chrono::steady_clock::now();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - t).count();
}

class Search {
 public:
  Search(const Surface& surface, const SearchOptions& options, const Context& context)
      : options_(options),
        limits_(options.limits),
        context_(context),
        given_(surface.with(arrays::seam, surface.seams())),
        unit_(std::sqrt(surface_area(mesh_of(surface)))) {
    now();
    const auto polygon = surface.get(arrays::source_face);
    const auto twin = surface.get(arrays::twin);
    for (Index side = 0; options.along == Along::polygons && side < 3 * polygon.size(); ++side)
      locked_.push_back(twin[side] != none && polygon[side / 3] == polygon[twin[side] / 3] ? 1 : 0);
    if (std::count(locked_.begin(), locked_.end(), 1) == 0) locked_.clear();
  }

  Found run() {
    const auto pieces = pieces_of(seamed(given_), [](Index, const Chart&) { return true; });
    const PlanOptions plan_options{static_cast<Index>(tune("N", 300)), static_cast<Index>(tune("N0", 0)),
                                   1e6 * tune("WORK", 30), limits_.tip_price};
    std::vector<Plan> plans;
    for (Index p = 0; p < pieces.size(); ++p)
      plans.emplace_back(pieces[p]->net, plan_options, Random(context_.seed(), p));
    double density = tune("AIM", 0.9) * std::min((limits_.distortion - 4) / 4,
                                                 tune("RMS", 0.3) * limits_.strain * limits_.strain);
    std::optional<Found> best;
    for (int pass = 0; pass < tune("PASSES", 1); ++pass) {
      std::vector<std::vector<Index>> sides(pieces.size());
      parallel_for(pieces.size(),
                   [&](std::size_t p) { append_sides(*pieces[p], plans[p].cut(density), sides[p]); });
      std::vector<Index> all;
      for (const auto& some : sides) all.insert(all.end(), some.begin(), some.end());
      if (tune("DBG", 0)) fprintf(stderr, "%.3f planned\n", now());
      Found found = settle(with_cuts(given_, all));
      density *= std::clamp(0.98 / planned_load_, 0.5, 2.0);
      if (!best || found.trial.rank() < best->trial.rank()) best = std::move(found);
    }
    best->rounds = rounds_;
    return *best;
  }

 private:
  Seamed seamed(const Surface& surface) const {
    return {mesh_of(surface), surface.get(arrays::seam), locked_, unit_};
  }

  Surface with_cuts(const Surface& surface, std::span<const Index> sides) const {
    std::vector<std::uint8_t> seam = surface.seams();
    for (const Index side : sides) seam[side] = 1;
    const Surface cut = surface.with(arrays::seam, std::move(seam));
    if (options_.along != Along::smooth) return cut;
    return straightened(cut, added_chains(surface, cut, {}));
  }

  Found flattened(Surface surface) {
    for (std::vector<Index> sides; !(sides = cuts_to_disks(seamed(surface))).empty();)
      surface = with_cuts(surface, sides);
    Surface flat = options_.flatten(surface);
    Trial trial(mesh_of(flat), flat.get(arrays::seam), flat.get(arrays::uv), limits_);
    if (tune("DBG", 0))
      fprintf(stderr, "%.3f trial L=%.3f D=%.4f p99=%.4f load=%.3f pieces=%u overlaps=%zu\n", now(),
              trial.length, trial.distortion, trial.strain, trial.load, trial.pieces.count,
              trial.overlaps.size());
    return {std::move(flat), std::move(trial), ++rounds_};
  }

  Found settle(const Surface& start) {
    Found latest = flattened(start);
    Found best = latest;
    bool hollows = limits_.hollow_price > 0;
    double eagerness = tune("EAGER", 1);
    planned_load_ = 0;
    for (int round = 0; round < most_rounds; ++round) {
      const Trial& trial = latest.trial;
      std::vector<Index> sides;
      if (trial.load < tune("DIVLOAD", 2.5)) {
        sides = dividing_cuts(seamed(latest.flat), latest.flat.get(arrays::uv), trial, limits_, hollows);
        hollows = false;
      }
      if (sides.empty() && planned_load_ == 0) planned_load_ = trial.load;
      if (sides.empty() && (trial.load > 1 || trial.flipped > 0)) {
        sides = relieving_cuts(seamed(latest.flat), trial, limits_, eagerness);
        eagerness *= tune("EGROW", 1.3);
      }
      if (sides.empty()) break;
      if (tune("DBG", 0)) fprintf(stderr, "%.3f chosen\n", now());
      latest = flattened(with_cuts(latest.flat, sides));
      if (latest.trial.passes() || latest.trial.rank() < best.trial.rank()) best = latest;
    }
    return best;
  }

  const SearchOptions& options_;
  const Limits& limits_;
  const Context& context_;
  Surface given_;
  double unit_;
  std::vector<std::uint8_t> locked_;
  std::size_t rounds_ = 0;
  double planned_load_ = 0;
};

}  // namespace

Found cut_to_limits(const Surface& surface, const SearchOptions& options, const Context& context) {
  return Search(surface, options, context).run();
}

}  // namespace seamline
