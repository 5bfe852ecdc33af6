#include "fit/wrap/search.h"

#include <ctime>
#include <optional>

#include "fit/wrap/caps.h"
#include "fit/wrap/defect.h"
#include "fit/wrap/edits.h"
#include "fit/wrap/knob.h"
#include "fit/wrap/polish.h"
#include "fit/wrap/proposals.h"
#include "fit/wrap/waists.h"
#include "geometry/measures.h"

namespace seamline::wrapping {
namespace {

constexpr double faces_per_patch = 150, fewest_faces = 3600, most_faces = 8000;
#define first_steps KNOB("FIRST", 16)
#define trial_steps KNOB("STEPS", 8)
/// Rounds in a row that may fail to mend a fault, or to add a patch that is wanted.
constexpr int patience = 5;
/// Below this the typical distance is noise, and no measure for the prices.
constexpr double least_error = 3e-4, largest_error = 0.012;
/// Of the energy, about what the seams cost. It grows while they are too long.
#define seam_price KNOB("TENS", 0.6)
constexpr double seam_price_growth = 1.25, most_seam_price = 10;
/// Of the largest distance: those beyond this are pressed down hard.
#define pressed_share KNOB("LIM", 0.75)
/// Finishing adds a little to the distances.
constexpr double rough_margin = 0.95;
/// Of the seams' allowance: a little more still keeps the promise.
constexpr double seam_slack = 1.05;

struct Candidate : Trial {
  using Trial::Trial;
  std::vector<Cut> pinches;
  Index kink = none;  ///< A face at an angle defect that polishing has not taken away.

  std::size_t faults() const { return 2 * (knots.size() + (kink != none ? 1 : 0)) + pinches.size(); }
};

/// The lower the better: faults, the length of the seams beyond their limit, a missed error, the patches for
/// one that is met, and the energy.
using Rank = std::tuple<std::size_t, double, bool, std::size_t, double>;

class Search {
 public:
  Search(const Goal& rough, const Goal& exact, const Mesh& original, const SearchOptions& options)
      : rough_(rough), exact_(exact), original_(original), options_(options), random_(options.seed, 1) {}

  Shell run(Shell shell) {
    Candidate best(std::move(shell), rough_, 0);
    set_prices(best, KNOB("E0", 0.5));  // The projection leaves about twice the distances that settling does.
    // Held straight at once, a limb without a seam over its tip may shrink away before one can slide there.
    std::array starts{best.shell, best.shell};
    LOG(1, "start %.4f\n", best.largest);
    if (KNOB("STOP", 0) > 0) return best.shell;
    best = better_of(std::move(starts), [&](Shell start, std::size_t which) {
      Prices soft = prices_;
      soft.reaches.straight *= KNOB("SOFT", 0.4);
      if (which == 1) settle(start, rough_, soft, trial_steps);
      return settled(std::move(start), first_steps);
    });
    if (KNOB("STOP", 0) < 0) return best.shell;
    search(best, options_.trades);
    finishing_ = true;
    set_prices(best, 1);
    best = better_of({best.shell, closest_ ? closest_->shell : best.shell},
                     [&](Shell start, std::size_t) { return settled(std::move(start), first_steps); });
    search(best, 0);
    LOG(1, "end max %.5f l4 %.5f\n", best.largest, best.typical());
    return std::move(best.shell);
  }

 private:
  template <class Finish>
  Candidate better_of(std::array<Shell, 2> starts, const Finish& finish) const {
    std::array<std::optional<Candidate>, 2> tried;
    std::array<Rank, 2> ranks;
    parallel_for(2,
                 [&](std::size_t i) { ranks[i] = rank(tried[i].emplace(finish(std::move(starts[i]), i))); });
    for (int i = 0; i < 2; ++i)
      LOG(2, "      %zu+%zu: max %.5f l4 %.5f E %.4g\n", tried[i]->patches, tried[i]->knots.size(),
          tried[i]->largest, tried[i]->typical(), 1e6 * std::get<4>(ranks[i]));
    return std::move(*tried[ranks[1] < ranks[0] ? 1 : 0]);
  }

  void search(Candidate& best, int trades) {
    std::size_t most = 0;
    for (int traded = 0, failed = 0, knotted = 0, age = 0;
         traded < trades || (is_unfinished(best) && failed < (finishing_ ? 3 : patience));) {
      if (options_.stop(finishing_ ? 1 : std::min(1.0, traded / (trades + 1.0))) && is_sound(best)) return;
      tension_ = std::clamp(
          best.seam_share > 0.95 ? tension_ * seam_price_growth : tension_ / std::sqrt(seam_price_growth),
          1.0, most_seam_price);
      set_prices(best, 1);
      LOG(1, "%.1f %zu ", std::clock() / 1e6, best.shell.triangles.size());
      LOG(1, "%d %zu+%zu patches, kink %d cross %zu seams %.2f max %.5f l4 %.5f E %.4g\n", finishing_,
          best.patches, best.knots.size(), int(best.kink != none) + 10 * int(best.pinches.size()),
          best.crossings.size(), best.seam_share, best.largest, best.typical(), 1e6 * best.energy(prices_));
      Candidate tried = better_of({proposal(best), proposal(best)}, [&](Shell start, std::size_t) {
        return settled(std::move(start), trial_steps);
      });
      // A knot that all trials run into is about to form anyway, and is better mended than avoided.
      knotted = tried.faults() > best.faults() ? knotted + 1 : 0;
      const std::size_t before = best.patches;
      const bool was_open = traded < trades;
      // The longer a shell has stood, the likelier it is that it was only lucky.
      Rank standing = rank(best);
      if (was_open) std::get<4>(standing) *= 1 + KNOB("AGE", 0.005) * ++age;
      const bool ruins = !finishing_ &&
                         std::get<4>(rank(tried)) > KNOB("RUIN", 1.5) * std::get<4>(standing) &&
                         !holds(tried);
      if (!ruins && (rank(tried) < standing || (knotted == 2 && was_open))) {
        if (!finishing_ && best.faults() == 0 && best.seam_share <= 1 && holds(best) == holds(tried) &&
            (!closest_ || closest_->patches != best.patches || best.largest < closest_->largest))
          closest_ = std::move(best);
        best = std::move(tried);
        age = 0;
      }
      most = std::max(most, before);
      const bool gained = best.patches > most;
      if (!gained) ++traded;
      failed = gained || was_open ? 0 : failed + 1;
    }
  }

  void set_prices(const Trial& trial, double share) {
    const double fineness = finishing_ ? 2 : 1;
    const double error = std::clamp(share * KNOB("ERR", 1.7) * trial.typical(), least_error, largest_error);
    const double spacing = spacing_for(trial.patches) / fineness;
    prices_ = {spacing,
               {KNOB("STR", 5) * fineness * (finishing_ ? KNOB("FG", 1.15) : 1), KNOB("SMO", 0.85) * fineness,
                spacing},
               KNOB("WID", 1.3) * fineness,
               finishing_ ? KNOB("SH1", 0.3) : KNOB("SH0", 0.5),
               error,
               share < 1 || (!finishing_ && KNOB("CH", 0) == 0)
                   ? infinity
                   : std::max(pressed_share * trial.largest, 2 * error),
               tension_ * seam_price * error * error / std::sqrt(static_cast<double>(trial.patches))};
  }

  bool holds(const Trial& trial) const {
    return trial.largest <= (finishing_ ? 1 : rough_margin) * options_.error;
  }
  bool wants_more(const Trial& trial) const { return !holds(trial) && trial.pieces() < options_.patches; }
  static bool is_sound(const Candidate& c) { return c.knots.empty() && c.kink == none; }
  bool is_unfinished(const Candidate& c) const {
    return c.faults() > 0 || c.seam_share > seam_slack ||
           (finishing_ ? options_.needs_error && !holds(c) : wants_more(c));
  }

  Rank rank(const Candidate& c) const {
    return {c.faults(), std::max(c.seam_share, finishing_ ? seam_slack : 1), !holds(c),
            holds(c) ? c.patches : 0, c.energy(prices_)};
  }

  Shell proposal(const Candidate& from) {
    Shell shell = from.shell;
    const Target& target = rough_.target;
    if (from.faults() > 0 && (finishing_ || !wants_more(from) || random_.share() < 0.5)) {
      const Knot& cuts = from.knots.empty() ? from.pinches : from.knots[random_.below(from.knots.size())];
      const Cut cut = cuts.empty() ? random_cut(shell, from.kink, random_) : cuts[random_.below(cuts.size())];
      if (random_.share() < 0.5 && drop_darts(shell, cut.face, target)) return shell;
      const bool transfers = random_.share() < 0.5;
      if (!transfers && from.patches >= options_.patches)
        shell = with_merger(std::move(shell), target, false, random_);
      divide(shell, cut);
      return transfers ? with_transfer(std::move(shell), Patches(from.shell), target, random_) : shell;
    }
    if (!holds(from) && !wants_more(from) && random_.share() < KNOB("TRANS", 0.3))
      return with_transfer(with_divisions(std::move(shell), from, target, 1, random_), Patches(from.shell),
                           target, random_);
    if (!wants_more(from)) shell = with_merger(std::move(shell), target, !holds(from), random_);
    if (holds(from)) {
      const double spare = static_cast<double>(from.patches) * (1 - from.largest / options_.error);
      for (double more = random_.share() * spare / 2; more > 1; --more)
        shell = with_merger(std::move(shell), target, false, random_);
      return shell;
    }
    // The distances fall about as fast as the patches grow in number. Several are added while far more are
    // due.
    const auto count = static_cast<double>(from.patches);
    const double due = std::min(static_cast<double>(options_.patches) - count,
                                count * std::min(1.0, from.largest / options_.error - 1));
    return with_divisions(std::move(shell), from, rough_.target,
                          static_cast<std::size_t>(std::max(1.0, due / 3)), random_);
  }

  Candidate settled(Shell shell, int steps) const {
    const Goal& goal = finishing_ ? exact_ : rough_;
    merge_down(shell, goal.target, options_.patches);
    if (!finishing_) divide_caps(shell, goal.target, options_.patches);
    settle(shell, goal, prices_, steps);
    const Index before = Patches(shell).count;
    merge_down(shell, goal.target, options_.patches);
    if (open_rings(shell) || Patches(shell).count < before) settle(shell, goal, prices_, steps * 2 / 3);
    if (finishing_ && KNOB("LOG", 0) > 0)
      LOG(1, "unpolished %.5f K %.3f\n", Trial(shell, goal, 0).largest, worst_defect(shell).first);
    if (finishing_ || KNOB("CP", 3) > 0) polish(shell, finishing_ ? 40 : KNOB("CP", 3), goal.poll);
    Candidate candidate(std::move(shell), goal, finishing_ ? 0 : KNOB("MARGIN", 0.8));
    candidate.pinches = find_pinches(candidate.shell, finishing_ ? prices_.width / 2 : prices_.width);
    if (!options_.needs_patches) candidate.knots.clear();
    if (const auto [depth, face] = deepest(candidate.shell); depth > (finishing_ ? 0.01 : KNOB("DEEP", 0.15)))
      candidate.kink = face;
    if (!finishing_) return candidate;
    const Mesh mesh = candidate.shell.mesh();
    if (const auto [defect, face] = worst_defect(candidate.shell); defect > most_defect)
      candidate.kink = face;
    if (options_.needs_error)
      candidate.largest =
          measure_distance(mesh, original_).at("hausdorff_pct") / 100 * norm(original_.bounds().size());
    return candidate;
  }

  const Goal& rough_;
  const Goal& exact_;
  const Mesh& original_;
  const SearchOptions& options_;
  Random random_;
  Prices prices_;
  std::optional<Trial> closest_;  ///< Of the shells that were given up.
  double tension_ = 1;
  bool finishing_ = false;
};

}  // namespace

double spacing_for(std::size_t patches) {
  const double faces =
      std::clamp(faces_per_patch * static_cast<double>(patches), KNOB("COARSE", fewest_faces), most_faces);
  return std::sqrt(4 / std::sqrt(3.0) / faces);
}

Shell improve(Shell shell, const Goal& rough, const Goal& exact, const Mesh& original,
              const SearchOptions& options) {
  return Search(rough, exact, original, options).run(std::move(shell));
}

}  // namespace seamline::wrapping
