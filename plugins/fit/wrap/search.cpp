#include "fit/wrap/search.h"

#include <optional>
#include <tuple>

#include "fit/wrap/level.h"
#include "fit/wrap/proposals.h"
#include "geometry/measures.h"

namespace seamline::wrapping {
namespace {

constexpr int first_steps = 16, trial_steps = 8;
/// Rounds in a row that may fail to mend a fault, or to add a patch that is wanted.
constexpr int rough_patience = 5, fine_patience = 3;
/// The projection leaves about twice the distances that settling does.
constexpr double settled_share = 0.5;
/// Of the reach of the rulings, for a gentle start.
constexpr double softness = 0.4;
/// Finishing adds a little to the distances, and to the seams.
constexpr double rough_margin = 0.95, seam_slack = 1.05;
/// The price of seams grows while they are nearly too long.
constexpr double tension_growth = 1.25, most_tension = 10;
/// Of the energy, per round. The longer a shell has stood, the likelier it is that it was only lucky.
constexpr double ageing = 0.005;
/// With this many times the energy, a trial has lost a limb. No mended fault is worth that.
constexpr double ruinous = 1.5;
/// A distance within this share of the limit is close to it: finishing again may still meet it, and dropping
/// a patch may not.
constexpr double close_share = 0.8;
/// If finishing multiplies the largest distance by more, the rough shell has hidden curvature there.
constexpr double disappointing = 1.5;
constexpr double transfer_odds = 0.3;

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
      : rough_{rough, false},
        fine_{exact, true},
        original_(original),
        options_(options),
        random_(options.seed, 1) {}

  Shell run(Shell shell, Shell eased) {
    Trial best(std::move(shell), rough_.goal);
    prices_ = rough_.prices_for(best, settled_share, tension_);
    // The nets may have led a thin part astray, so a second start comes gently from the target itself.
    Prices soft = prices_;
    soft.reaches.straight *= softness;
    settle(eased, rough_.goal, soft, trial_steps);
    best = better_of({std::move(best.shell), std::move(eased)}, first_steps);
    search(best, options_.trades);

    level_ = &fine_;
    expected_ = std::max(disappointing * best.largest, options_.error);
    prices_ = fine_.prices_for(best, 1, tension_);
    best = runner_up_ ? better_of({std::move(best.shell), std::move(runner_up_->shell)}, first_steps)
                      : fitted(std::move(best.shell), first_steps);
    search(best, 0);
    return std::move(best.shell);
  }

 private:
  void search(Trial& best, int trades) {
    const int patience = level_->fine ? fine_patience : rough_patience;
    std::size_t most = best.patches;
    int age = 0;
    int worse = 0;  // Rounds in a row whose trials had more faults.
    for (int traded = 0, failed = 0; traded < trades || (is_unfinished(best) && failed < patience);) {
      const bool trading = traded < trades;
      if (options_.stop(trading ? 1.0 * traded / trades : 1) && best.knots.empty() && best.kink == none)
        return;
      tension_ *= best.seam_share * seam_slack > 1 ? tension_growth : 1 / std::sqrt(tension_growth);
      tension_ = std::clamp(tension_, 1.0, most_tension);
      prices_ = level_->prices_for(best, 1, tension_);
      Trial tried = better_of({proposal(best), proposal(best)}, trial_steps);

      const std::size_t before = best.patches;
      const Rank offered = rank(tried);
      Rank standing = rank(best);
      if (trading) standing.energy *= 1 + ageing * ++age;
      // A fault that all trials run into is about to form anyway, and is better mended than avoided.
      worse = offered.faults > standing.faults ? worse + 1 : 0;
      const bool ruins = !level_->fine && offered.misses && offered.energy > ruinous * standing.energy;
      if (!ruins && (offered < standing || (trading && worse == 2))) {
        retire(std::exchange(best, std::move(tried)));
        age = 0;
      }
      const bool gained =
          best.patches > most || (best.patches < before && best.largest < close_share * options_.error);
      most = std::max(most, best.patches);
      traded += gained ? 0 : 1;
      failed = gained || trading ? 0 : failed + 1;
    }
  }

  /// Finishing has a thread to spare for a second shell: the closest of the sound ones that were given up
  /// last.
  void retire(Trial trial) {
    if (level_->fine || trial.faults() > 0 || trial.seam_share > 1) return;
    if (!runner_up_ || runner_up_->patches != trial.patches || trial.largest < runner_up_->largest)
      runner_up_ = std::move(trial);
  }

  Trial fitted(Shell shell, int steps) const {
    Trial trial = level_->fit(std::move(shell), options_.patches, prices_, steps);
    if (!options_.needs_patches) trial.knots.clear();
    if (level_->fine && options_.needs_error)
      trial.largest = measure_distance(trial.shell.mesh(), original_).at("hausdorff_pct") / 100 *
                      norm(original_.bounds().size());
    return trial;
  }

  /// Always two, so that the result does not depend on the threads.
  Trial better_of(std::array<Shell, 2> starts, int steps) const {
    std::array<std::optional<Trial>, 2> tried;
    std::array<Rank, 2> ranks{};
    parallel_for(
        2, [&](std::size_t i) { ranks[i] = rank(tried[i].emplace(fitted(std::move(starts[i]), steps))); });
    return std::move(*tried[ranks[1] < ranks[0] ? 1 : 0]);
  }

  bool holds(const Trial& trial) const {
    return trial.largest <= (level_->fine ? 1 : rough_margin) * options_.error;
  }
  bool wants_more(const Trial& trial) const {
    return !holds(trial) && trial.patches + trial.knots.size() < options_.patches;
  }

  bool is_unfinished(const Trial& trial) const {
    if (trial.faults() > 0 || trial.seam_share > seam_slack) return true;
    if (!level_->fine) return wants_more(trial);
    if (trial.largest > expected_) return true;
    return options_.needs_error && !holds(trial) &&
           (wants_more(trial) || close_share * trial.largest < options_.error);
  }

  Rank rank(const Trial& trial) const {
    return {trial.faults(), std::max(trial.seam_share, level_->fine ? seam_slack : 1), !holds(trial),
            holds(trial) ? trial.patches : 0, trial.energy(prices_)};
  }

  Shell proposal(const Trial& from) {
    const Target& target = rough_.goal.target;
    if (from.faults() > 0 && (level_->fine || !wants_more(from) || random_.share() < 0.5))
      return with_fault_cut(from, target, from.patches < options_.patches, random_);
    // The distances fall about as fast as the patches grow in number. So far from the goal, several come or
    // go.
    const auto count = static_cast<double>(from.patches);
    const double due = count * std::min(1.0, from.largest / options_.error - 1);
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
    if (random_.share() < transfer_odds)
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
  Prices prices_;
  double tension_ = 1;
  double expected_ = infinity;  ///< Of the finished shell's largest distance.
  std::optional<Trial> runner_up_;
};

}  // namespace

Shell improve(Shell shell, Shell unprojected, const Goal& rough, const Goal& exact, const Mesh& original,
              const SearchOptions& options) {
  return Search(rough, exact, original, options).run(std::move(shell), std::move(unprojected));
}

}  // namespace seamline::wrapping
