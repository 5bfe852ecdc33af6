#include "cut/limit/search.h"

#include <atomic>
#include <chrono>

#include "base/parallel.h"
#include "cut/limit/closings.h"
#include "cut/limit/plan.h"
#include "cut/limit/tune.h"

namespace seamline {
namespace {

double now() { static auto t = std::chrono::steady_clock::now(); return std::chrono::duration<double>(std::chrono::steady_clock::now() - t).count(); }

constexpr int most_rounds = 100;
/// The plate cannot let the two sides of a seam differ, so it overrates the energy by about twice. Aiming at
/// less than that spares most layouts a further round.
const double plate_allowance = tune("AIM", 1.3);
/// The strain energy, over the square of the 99th percentile.
const double energy_per_strain = tune("RMS", 0.3);
/// A layout with more load will change too much to be worth dividing yet.
const double highest_load_to_divide = tune("DIVLOAD", 2.5);
/// Each round that falls short cuts so many times more boldly.
const double impatience = tune("EGROW", 1.25);
/// To close a seam whose sides lie further apart than so many times the strain that is allowed is hopeless.
const double worst_misfit = tune("MISFIT", 1.5);

struct Budget {
  std::size_t lanes = 1;  ///< Independent plans.
  int passes = 1;         ///< How often each is corrected by what its layout shows.
  std::size_t closings = 0;
  PlanOptions plan;
};

Budget budget_of(const SearchOptions& options, double faces, double density) {
  constexpr double usual_density = 0.0125;
  const auto level = static_cast<std::size_t>(options.effort);
  // A tighter limit brings the seams closer together.
  const double cells = std::clamp(std::max(4 * std::sqrt(faces), 300 * std::sqrt(usual_density / density)) * std::array{0.7, 1.0, 1.5}[level],
                                  200.0, std::array{600.0, 1000.0, 1200.0}[level]);
  Budget budget;
  budget.plan = {.cells = static_cast<Index>(tune("N", cells)), .work = tune("WORK", 1) * cells * cells * std::array{100, 300, 2000}[level], .tip_price = options.limits.tip_price};
  if (options.effort != Effort::high) return budget;
  budget.plan.first_cells = static_cast<Index>(tune("N0", 300));
  budget.lanes = static_cast<std::size_t>(tune("LANES", faces < 50'000 ? 4 : faces < 200'000 ? 2 : 1));
  budget.passes = static_cast<int>(tune("PASSES", faces < 200'000 ? 3 : 2));
  budget.closings = static_cast<std::size_t>(tune("CLOSE", std::min(40.0, 300'000 / faces)));
  return budget;
}

class Search {
 public:
  Search(const Surface& surface, const Editor& editor, const SearchOptions& options)
      : given_(surface), editor_(editor), options_(options), limits_(options.limits),
        density_(std::min((limits_.distortion - 4) / 4, energy_per_strain * limits_.strain * limits_.strain)),
        budget_(budget_of(options, static_cast<double>(surface.triangles().size()), density_)) {
    budget_.plan.should_stop = [this] { return should_stop(); };
    now();
  }

  Found run() {
    Found best = editor_.is_symmetric() ? settle(given_).best : planned();
    progress_ = 0.7;
    close_seams(best);
    best.rounds = rounds_;
    return best;
  }

 private:
  struct Settled {
    Found best;
    double first_load = 0;  ///< Before any dart was added.
  };

  bool should_stop() const { return options_.should_stop(progress_); }

  Found planned() {
    const auto pieces = pieces_of(editor_.seamed(given_), [](Index /*number*/, const Chart& /*chart*/) { return true; });
    std::vector<std::vector<Found>> results(budget_.lanes);
    parallel_for(budget_.lanes, [&](std::size_t lane) {
      std::vector<Plan> plans;
      for (const std::optional<Piece>& piece : pieces) {
        if (piece) plans.emplace_back(piece->net, budget_.plan, Random(options_.seed, plans.size() * budget_.lanes + lane));
      }
      double density = plate_allowance * density_;
      for (int pass = 0; pass < budget_.passes && (pass == 0 || !should_stop()); ++pass) {
        const auto cut_of = [&](Index p, const Piece& /*piece*/) { return plans[p].cut(density); };
        const Surface cut = editor_.with_cuts(given_, sides_of_all(pieces, cut_of));
        if (tune("DBG", 0)) fprintf(stderr, "%.3f planned\n", now());
        Settled settled = settle(cut);
        density *= std::clamp(0.97 / settled.first_load, 0.4, 2.0);
        results[lane].push_back(std::move(settled.best));
        if (lane == 0) progress_ = 0.7 * (pass + 1) / budget_.passes;
      }
    });
    Found* best = results[0].data();
    for (std::vector<Found>& lane : results) {
      for (Found& found : lane) best = found.trial.rank() < best->trial.rank() ? &found : best;
    }
    return std::move(*best);
  }

  Found flattened(const Surface& surface) {
    Surface flat = options_.flatten(editor_.as_disks(surface));
    Trial trial(mesh_of(flat), flat.get(arrays::seam), flat.get(arrays::uv), limits_);
    if (tune("DBG", 0)) fprintf(stderr, "%.3f trial L=%.3f cost=%.3f D=%.4f p99=%.4f load=%.3f pieces=%u overlaps=%zu\n", now(), trial.length, trial.cost, trial.distortion, trial.strain, trial.load, trial.pieces.count, trial.overlaps.size());
    ++rounds_;
    return {std::move(flat), std::move(trial)};
  }

  /// Adds cuts until the limits hold. With a `rival`, it gives up once that is out of reach.
  Settled settle(const Surface& start, const Trial* rival = nullptr) {
    Found latest = flattened(start);
    Settled settled{latest};
    bool hollows = limits_.hollow_price > 0 && rival == nullptr;
    double eagerness = 1;
    for (int round = 0; round < most_rounds; ++round) {
      const Trial& trial = latest.trial;
      if (rival != nullptr && rival->passes() && trial.cost >= rival->cost) break;
      const Seamed seamed = editor_.seamed(latest.flat);
      const bool hurry = should_stop();
      const auto divided = [&] {
        std::vector<Index> sides = dividing_cuts(seamed, latest.flat.get(arrays::uv), trial, limits_, hollows && !hurry);
        hollows = hollows && seamed.one_by_one && !sides.empty();
        return sides;
      };
      const bool late = trial.load < highest_load_to_divide || hurry || round > most_rounds * 3 / 4;
      std::vector<Index> sides = late ? divided() : std::vector<Index>();
      if (sides.empty() && settled.first_load == 0) settled.first_load = trial.load;
      if (sides.empty() && (trial.flipped > 0 || (trial.load > 1 && !hurry && round < most_rounds - 10))) {
        sides = relieving_cuts(seamed, trial, limits_, eagerness);
        eagerness *= impatience;
      }
      if (sides.empty() && !late) sides = divided();
      if (sides.empty()) break;
      if (tune("DBG", 0)) fprintf(stderr, "%.3f chosen\n", now());
      latest = flattened(editor_.with_cuts(latest.flat, sides));
      if (latest.trial.rank() < settled.best.trial.rank()) settled.best = latest;
    }
    return settled;
  }

  /// Closes one seam after another, lets the layout settle, and keeps that where it is better.
  void close_seams(Found& best) {
    constexpr std::size_t tries_at_slivers = 12;
    const std::size_t first_round = rounds_;
    std::vector<Vec3> tried;
    const double same_place = 0.01 * editor_.seamed(given_).unit;
    const auto is_due = [&](const Closing& closing) {
      const std::size_t spent = rounds_ - first_round;
      if (closing.sliver ? spent >= budget_.closings + tries_at_slivers : spent >= budget_.closings || closing.misfit > worst_misfit * std::sqrt(density_))
        return false;
      return std::none_of(tried.begin(), tried.end(), [&](const Vec3& point) { return norm(point - closing.middle) < same_place; });
    };
    while (best.trial.passes() && !should_stop()) {
      const std::vector<bool>& slivers = best.trial.is_sliver;
      if (budget_.closings == 0 && std::count(slivers.begin(), slivers.end(), true) == 0) return;
      const Surface& flat = best.flat;
      const std::vector<Closing> closings = find_closings(mesh_of(flat), flat.get(arrays::seam), flat.get(kept_seams), flat.get(arrays::uv), best.trial, editor_.symmetry());
      const auto next = std::find_if(closings.begin(), closings.end(), is_due);
      if (next == closings.end()) return;
      tried.push_back(next->middle);
      if (tune("DBG", 0)) fprintf(stderr, "closing %.4f x%zu\n", next->misfit, next->chains.size());
      Found other = settle(with_chains(flat, next->chains, 0), &best.trial).best;
      if (other.trial.rank() < best.trial.rank()) best = std::move(other);
    }
  }

  const Surface& given_;
  const Editor& editor_;
  const SearchOptions& options_;
  const Limits& limits_;
  double density_;  ///< Of strain energy, that the limits allow.
  Budget budget_;
  std::atomic<std::size_t> rounds_ = 0;
  std::atomic<double> progress_ = 0;
};

}  // namespace

Found cut_to_limits(const Surface& surface, const Editor& editor, const SearchOptions& options) {
  return Search(surface, editor, options).run();
}

}  // namespace seamline
