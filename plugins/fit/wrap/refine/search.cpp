#include "fit/wrap/refine/search.h"

#include <atomic>
#include <optional>
#include <tuple>

#include <seamline/geometry/mesh/measures.hpp>
#include "fit/wrap/refine/level.h"
#include "fit/wrap/refine/proposals.h"
#include "fit/wrap/shell/edits.h"

namespace seamline::wrapping {
namespace {

bool is_tangled(const Candidate& candidate) {
  return candidate.kink != none &&
         std::ranges::count_if(defects_of(candidate.shell, Stars(candidate.shell)), [](double defect) {
           return std::abs(defect) > settings.tolerance.tangle_defect;
         }) >= settings.tolerance.least_tangles;
}

/// The lower the better.
struct Rank {
  std::size_t faults;
  double long_seams;
  bool misses;
  std::size_t patches;  ///< If it does not miss.
  double energy;

  auto order() const { return std::tuple{faults, long_seams, misses, patches, energy}; }
  bool operator<(const Rank& other) const { return order() < other.order(); }
};

class Search {
 public:
  Search(const Goal& rough, const Goal& exact, const Mesh& original, const SearchOptions& options)
      : rough_{rough, false, options.detail, options.needs_patches},
        fine_{exact, true, options.detail, options.needs_patches},
        original_(original),
        options_(options),
        random_(options.seed, 1),
        aim_(settings.tolerance.rough_margin * options.error),
        work_left_(options.patience *
                   (settings.budget.least_work + settings.budget.work_per_trade * options.trades)) {}

  Improved run(Shell shell, Shell eased) {
    Candidate draft = first_draft(std::move(shell), std::move(eased));
    if (is_hopeless(draft, false)) return {std::move(draft.shell), candidates_, true};
    search(draft, static_cast<int>(std::ceil(options_.trades * options_.detail)));
    if (is_hopeless(draft, true)) return {std::move(draft.shell), candidates_, true};
    Candidate best = finished(draft);
    if (options_.giving_up == GivingUp::readily && !best.crossings.empty())
      return {std::move(best.shell), candidates_, true};
    if (is_tangled(draft) && best.kink != none) return {std::move(best.shell), candidates_};
    // A rough shell hides some curvature. Where that costs the limit, more patches are found there too, since
    // it is quick, and since a limb that a fine shell has lost does not grow again.
    int retries = 0;
    while (retries < settings.budget.most_retries && is_far_off(best) && may_go_on(best, 1)) {
      ++retries;
      if (!redraft(draft, best, settings.tolerance.near_miss)) break;
    }
    search(best, 0);
    // A near miss that finishing again has not mended is still a miss.
    for (; retries < settings.budget.most_retries && has_limit() && wants_more(best) && may_go_on(best, 1);
         ++retries)
      redraft(draft, best, 1);
    return {std::move(best.shell), candidates_};
  }

 private:
  /// Searches the draft for a lower aim, and finishes it. Returns whether that has replaced `best`, for which
  /// it must be closer by the factor `gain`.
  bool redraft(Candidate& draft, Candidate& best, double gain) {
    level_ = &rough_;
    if (closest_) draft = *std::exchange(closest_, {});
    aim_ = std::min(aim_, draft.largest) * settings.tolerance.retry_share;
    runner_up_.reset();
    search(draft, 0);
    Candidate again = finished(draft);
    if (std::pair{again.kink != none, gain * again.largest} >= std::pair{best.kink != none, best.largest})
      return false;
    best = std::move(again);
    return true;
  }

  /// A first draft may still improve. One that has been `searched` keeps its crossings, and most of its miss.
  bool is_hopeless(const Candidate& draft, bool searched) const {
    if (options_.giving_up == GivingUp::never) return false;
    const bool is_ready = options_.giving_up == GivingUp::readily;
    const double most_crossed = !is_ready  ? settings.tolerance.hopeless_crossed
                                : searched ? 0
                                           : settings.tolerance.lasting_crossed;
    const double few = settings.tolerance.few_patches * std::sqrt(options_.share);
    return is_tangled(draft) ||
           (is_ready &&
            static_cast<double>(draft.patches) > std::max(few, settings.tolerance.few_for_a_part)) ||
           static_cast<double>(draft.crossings.size()) >
               most_crossed * static_cast<double>(draft.shell.triangles.size()) ||
           (searched && is_ready && draft.largest > settings.tolerance.near_miss * options_.limit);
  }

  Candidate first_draft(Shell shell, Shell eased) {
    Candidate projected(std::move(shell), rough_.goal);
    prices_ = rough_.prices_for(projected, settings.price.settled_share, tension_);
    // The nets may have led a thin part astray, so a second start comes gently from the target itself.
    Prices soft = prices_;
    soft.reaches.straight *= settings.price.softness;
    settle(eased, rough_.goal, soft, settings.budget.candidate_steps);
    return better_of({std::move(projected.shell), std::move(eased)}, settings.budget.first_steps);
  }

  Candidate finished(const Candidate& draft) {
    level_ = &fine_;
    expected_ = std::max(settings.tolerance.disappointing * draft.largest, options_.error);
    tension_ = draft.tension;
    prices_ = fine_.prices_for(draft, 1, tension_);
    return runner_up_
               ? better_of({draft.shell, runner_up_->shell}, settings.budget.first_steps)
               : charged(fitted(draft.shell, settings.budget.first_steps), settings.budget.first_steps);
  }

  void search(Candidate& best, int trades) {
    const int patience = level_->own.patience;
    std::size_t most = best.patches;
    double seam_share = best.seam_share;  // From the latest candidate, which has felt the tension.
    int tangled = 0;
    int worse = 0;  // Rounds in a row whose candidates had more faults.
    for (int traded = 0, failed = 0; traded < trades || (is_unfinished(best) && failed < patience);) {
      const bool trading = traded < trades;
      if (!may_go_on(best, trading ? 1.0 * traded / trades : 1)) return;
      if (is_tangled(best) && ++tangled > patience) return;
      tension_ *= seam_share * settings.tolerance.seam_slack > 1
                      ? settings.price.tension_growth
                      : 1 / std::sqrt(settings.price.tension_growth);
      tension_ = std::clamp(tension_, 1.0, settings.price.most_tension);
      prices_ = level_->prices_for(best, 1, tension_);
      std::array<Shell, 2> starts{new_proposal(best), new_proposal(best)};
      if (!is_unfinished(best) && starts[0].line == best.shell.line && starts[1].line == best.shell.line)
        return;
      Candidate tried = better_of(std::move(starts), settings.budget.candidate_steps);
      seam_share = tried.seam_share;

      const std::size_t before = best.patches;
      const Rank offered = rank(tried);
      const Rank standing = rank(best);
      // A fault that all candidates run into is about to form anyway, and is better mended than avoided.
      worse = offered.faults > standing.faults ? worse + 1 : 0;
      const bool ruins =
          !level_->fine && offered.misses && offered.energy > settings.tolerance.ruinous * standing.energy;
      if (!ruins && (offered < standing || (trading && worse == 2 && !holds(best))))
        retire(std::exchange(best, std::move(tried)));
      const bool gained =
          best.patches > most ||
          (best.patches < before && best.largest < settings.tolerance.close_share * options_.error);
      most = std::max(most, best.patches);
      traded += gained ? 0 : holds(best) ? settings.budget.merger_cost : 1;
      failed = gained || trading ? 0 : failed + 1;
    }
  }

  /// Faults that leave no valid layout are mended even when the time is up.
  bool may_go_on(const Candidate& best, double done) const {
    const bool is_valid = best.overlaps.empty() && best.kink == none;
    return !(options_.stop(done) && is_valid) &&
           work_left_ > (is_valid || !level_->fine ? 0 : -options_.patience * settings.budget.least_work);
  }

  /// Finishing has a thread to spare for a second shell: the closest of the sound ones that were given up
  /// last.
  void retire(Candidate candidate) {
    if (level_->fine || candidate.faults() > 0 || candidate.seam_share > 1) return;
    if (!closest_ || candidate.largest < closest_->largest) closest_ = candidate;
    if (!runner_up_ || runner_up_->patches != candidate.patches || candidate.largest < runner_up_->largest)
      runner_up_ = std::move(candidate);
  }

  Candidate fitted(Shell shell, int steps) {
    ++candidates_;
    Candidate candidate = level_->fit(std::move(shell), options_.patches, prices_, steps);
    candidate.tension = tension_;
    if (level_->fine && has_limit())
      candidate.largest = measure_distance(candidate.shell.mesh(), original_).at("hausdorff_pct") / 100 *
                          norm(original_.bounds().size());
    return candidate;
  }

  Candidate charged(Candidate candidate, int steps) {
    work_left_ -= static_cast<double>(candidate.shell.triangles.size()) * (steps + level_->own.overhead);
    return candidate;
  }

  /// Always two, so that the result does not depend on the threads.
  Candidate better_of(std::array<Shell, 2> starts, int steps) {
    std::array<std::optional<Candidate>, 2> tried;
    std::array<Rank, 2> ranks{};
    parallel_for(
        2, [&](std::size_t i) { ranks[i] = rank(tried[i].emplace(fitted(std::move(starts[i]), steps))); });
    return charged(std::move(*tried[ranks[1] < ranks[0] ? 1 : 0]), steps);
  }

  bool has_limit() const { return options_.limit < infinity; }
  double aim() const { return !level_->fine ? aim_ : has_limit() ? options_.limit : options_.error; }
  bool holds(const Candidate& candidate) const { return candidate.largest <= aim(); }
  bool is_far_off(const Candidate& candidate) const {
    return has_limit() && wants_more(candidate) &&
           candidate.largest > settings.tolerance.near_miss * options_.limit;
  }
  bool wants_more(const Candidate& candidate) const {
    return !holds(candidate) && candidate.patches + candidate.overlaps.size() < options_.patches;
  }

  bool is_unfinished(const Candidate& candidate) const {
    if (candidate.faults() > 0 || candidate.seam_share > settings.tolerance.seam_slack) return true;
    if (!level_->fine) return wants_more(candidate);
    if (!has_limit()) return candidate.largest > expected_;
    return !holds(candidate) && (candidate.largest > expected_ || wants_more(candidate) ||
                                 settings.tolerance.close_share * candidate.largest < options_.limit);
  }

  Rank rank(const Candidate& candidate) const {
    return {candidate.faults(),
            std::max(candidate.seam_share, level_->fine ? settings.tolerance.seam_slack : 1),
            !holds(candidate), holds(candidate) ? candidate.patches : 0, candidate.energy(prices_)};
  }

  /// One that differs from where it starts, if that can be found.
  Shell new_proposal(const Candidate& from) {
    for (int tries = 1;; ++tries) {
      Shell shell = proposal(from);
      merge_down(shell, rough_.goal.target, options_.patches);
      if (shell.line != from.shell.line || tries == settings.budget.most_proposals) return shell;
    }
  }

  Shell proposal(const Candidate& from) {
    const Target& target = rough_.goal.target;
    if (from.faults() > 0 && (level_->fine || !wants_more(from) || random_.share() < 0.5))
      return with_fault_cut(from, target, from.patches < options_.patches, random_);
    // The distances fall about as fast as the patches grow in number. So far from the goal, several come or
    // go.
    const auto count = static_cast<double>(from.patches);
    const double due = count * std::min(1.0, from.largest / aim() - 1);
    Shell shell = from.shell;
    if (holds(from)) {
      for (auto left = static_cast<int>(std::max(1.0, -due * random_.share() / 2)); left > 0; --left)
        shell = with_merger(std::move(shell), target, false, random_);
      return shell;
    }
    if (wants_more(from)) {
      const double more = std::min(due, static_cast<double>(options_.patches) - count) / 3;
      return with_divisions(std::move(shell), from, target, static_cast<std::size_t>(std::max(1.0, more)),
                            random_);
    }
    if (random_.share() < settings.odds.transfer)
      return with_transfer(with_divisions(std::move(shell), from, target, 1, random_), Patches(from.shell),
                           target, random_);
    return with_divisions(with_merger(std::move(shell), target, true, random_), from, target, 1, random_);
  }

  const Level rough_;
  const Level fine_;
  const Level* level_ = &rough_;
  const Mesh& original_;
  const SearchOptions& options_;
  Random random_;
  double aim_;  ///< The largest distance that the rough level aims for.
  double work_left_;
  std::atomic<std::size_t> candidates_ = 0;
  Prices prices_;
  double tension_ = 1;
  double expected_ = infinity;  ///< The largest distance that a finished shell should have.
  std::optional<Candidate> runner_up_;
  std::optional<Candidate> closest_;  ///< The closest rough shell that was given up.
};

}  // namespace

Improved improve(Shell shell, Shell unprojected, const Goal& rough, const Goal& exact, const Mesh& original,
                 const SearchOptions& options) {
  return Search(rough, exact, original, options).run(std::move(shell), std::move(unprojected));
}

}  // namespace seamline::wrapping
