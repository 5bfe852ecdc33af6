#include "cut/limit/search.h"

#include <atomic>
#include <chrono>

#include "base/parallel.h"
#include "cut/limit/closings.h"
#include "cut/limit/plan.h"
#include "cut/limit/tune.h"
#include "cut/tools/crumbs.h"

namespace seamline {
namespace {

double now() {
  static auto t = std::chrono::steady_clock::now();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - t).count();
}

constexpr int most_rounds = 100;
/// Of the root of the area.
constexpr double ban_radius = 0.03;
constexpr int tries_per_round = 3;
/// Remedies are good enough if so much cost of their kind would meet the limit.
const double fair_cost = tune("FAIR", 4);
constexpr Key<Index> former_piece{"prepare.former_piece", On::faces};
/// The plate cannot let the two sides of a seam differ, so it overrates the energy by about twice. Aiming at
/// less than that spares most layouts a further round.
const double plate_allowance = tune("AIM", 1.3);
/// The strain energy, over the square of the 99th percentile.
const double energy_per_strain = tune("RMS", 0.3);
/// A layout with more load will change too much to be worth dividing yet.
const double highest_load_to_divide = tune("DIVLOAD", 2.5);
constexpr double highest_load_without_plan = 16;
/// Each round that falls short cuts so many times more boldly.
const double impatience = tune("EGROW", 1.25);
/// To close a seam whose sides lie further apart than so many times the strain that is allowed is hopeless.
const double worst_misfit = tune("MISFIT", 1.5);

struct Budget {
  std::size_t lanes = 1;     ///< Independent plans.
  int passes = 1;            ///< How often each is corrected by what its layout shows.
  std::size_t closings = 0;  ///< Flattenings, to try whether seams can be closed.
  int remedies = 0;  ///< Tries, after which darts take over. Those are quicker, and may leave slivers.
  PlanOptions plan;
};

Budget budget_of(const SearchOptions& options, double faces, double density) {
  constexpr double usual_density = 0.0125;
  const auto level = static_cast<std::size_t>(options.effort);
  // A tighter limit brings the seams closer together.
  const double cells = std::clamp(std::max(3.2 * std::sqrt(faces), 300 * std::sqrt(usual_density / density)) *
                                      std::array{0.7, 1.0, 1.5}[level],
                                  200.0, std::array{600.0, 1000.0, 1200.0}[level]);
  Budget budget{.remedies = std::array{10, 30, 50}[level]};
  budget.plan = {.cells = static_cast<Index>(tune("N", cells)),
                 .work = tune("WORK", 1) * cells * cells * std::array{100, 300, 2000}[level],
                 .tip_price = options.limits.tip_price};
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
      : given_(surface),
        editor_(editor),
        options_(options),
        limits_(options.limits),
        density_(std::min((limits_.distortion - 4) / 4, energy_per_strain * limits_.strain * limits_.strain)),
        budget_(budget_of(options, static_cast<double>(surface.triangles().size()), density_)) {
    budget_.plan.should_stop = [this] { return should_stop(); };
    now();
  }

  Found run() {
    given_ = without_slivers(given_);
    Found best = first_layout();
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

  /// A plan does not know where the worst strain is, so it leaves seams alone that are nearly enough.
  Found first_layout() {
    const auto seam = given_.get(arrays::seam);
    if (limits_.strain < infinity && std::count(seam.begin(), seam.end(), 1) > 0) {
      Found first = flattened(given_);
      if (first.trial.load < highest_load_without_plan) return settle(std::move(first)).best;
    }
    return planned();
  }

  Found planned() {
    const auto pieces =
        pieces_of(editor_.seamed(given_), [](Index /*number*/, const Chart& /*chart*/) { return true; });
    std::vector<std::vector<Found>> results(budget_.lanes);
    parallel_for(budget_.lanes, [&](std::size_t lane) {
      std::vector<Plan> plans;
      for (const std::optional<Piece>& piece : pieces) {
        if (piece)
          plans.emplace_back(piece->net, budget_.plan,
                             Random(options_.seed, plans.size() * budget_.lanes + lane));
      }
      double density = plate_allowance * density_;
      for (int pass = 0; pass < budget_.passes && (pass == 0 || !should_stop()); ++pass) {
        const auto cut_of = [&](Index p, const Piece& /*piece*/) { return plans[p].cut(density); };
        const Surface cut =
            without_slivers(editor_.with_cuts(given_, sides_of_all(pieces, cut_of), Images::of_half));
        if (tune("DBG", 0)) fprintf(stderr, "%.3f planned\n", now());
        Settled settled = settle(flattened(cut));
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
    if (tune("DBG", 0))
      fprintf(stderr,
              "%.3f trial L=%.3f cost=%.3f D=%.4f p99=%.4f load=%.3f slivers=%ld pieces=%u overlaps=%zu\n",
              now(), trial.length, trial.cost, trial.distortion, trial.strain, trial.load, trial.slivers(),
              trial.pieces.count, trial.overlaps.size());
    ++rounds_;
    return {std::move(flat), std::move(trial)};
  }

  /// Divides the pieces until none overlaps itself or is too large, and at first for their `hollows` too.
  void divide_all(Found& found, bool hollows) {
    for (int round = 0; round < most_rounds; ++round) {
      const Images images = round == 0                ? Images::of_half
                            : round < most_rounds / 4 ? Images::of_each
                                                      : Images::never;
      const std::vector<Index> sides =
          dividing_cuts(editor_.seamed(found.flat), found.flat.get(arrays::uv), found.trial, limits_,
                        hollows && round == 0, editor_.is_symmetric() && images == Images::of_each);
      if (sides.empty()) return;
      found = flattened(editor_.with_cuts(found.flat, sides, images));
    }
  }

  Surface without_slivers(const Surface& surface) const {
    return without_crumbs(surface, surface.get(kept_seams), limits_.least_share);
  }

  /// Adds remedies: the first that prove worth their cost, or else the best of a few. Those that fail are
  /// banned. Returns whether there were any.
  bool try_remedies(Found& found, std::vector<Vec3>& banned, int& tries) {
    const Seamed seamed = editor_.seamed(found.flat);
    const auto is_banned = [&](Index vertex) {
      return std::any_of(banned.begin(), banned.end(), [&](const Vec3& point) {
        return norm(point - seamed.mesh.positions[vertex]) < ban_radius * seamed.unit;
      });
    };
    const Surface marked = found.flat.with(former_piece, found.trial.pieces.of);
    std::optional<Found> best;
    double most_gain = -infinity;
    for (int attempt = 0; attempt < tries_per_round && tries-- > 0; ++attempt) {
      const std::vector<Remedy> remedies = remedies_for(seamed, found.trial, limits_, is_banned);
      if (remedies.empty() && attempt == 0) return false;
      if (remedies.empty()) break;
      std::vector<Index> sides;
      for (const Remedy& remedy : remedies)
        sides.insert(sides.end(), remedy.sides.begin(), remedy.sides.end());
      const Surface cut = editor_.with_cuts(marked, sides, Images::of_each);
      Found next = flattened(found.trial.slivers() > 0 ? cut : without_slivers(cut));
      if (next.trial.load < highest_load_to_divide * 4) divide_all(next, false);
      const bool is_whole = next.trial.slivers() <= found.trial.slivers();
      const double gain =
          (found.trial.excess() - next.trial.excess()) / std::max(next.trial.cost - found.trial.cost, 0.01);
      const bool is_good =
          is_whole && (next.trial.passes() || gain * fair_cost > found.trial.excess() - exempt_share);
      if (tune("DBG", 0))
        fprintf(stderr, "  %zu remedies: excess %.4f -> %.4f gain %.4f good %d whole %d\n", remedies.size(),
                found.trial.excess(), next.trial.excess(), gain, is_good, is_whole);
      if (!is_good) {
        // The one that did least, where a sliver counts against it.
        std::vector<double> gains(found.trial.pieces.count);
        for (Index f = 0; f < found.trial.blame.size(); ++f)
          gains[found.trial.pieces.of[f]] += found.trial.blame[f];
        const auto former = next.flat.get(former_piece);
        for (Index f = 0; f < former.size(); ++f)
          gains[former[f]] -=
              next.trial.blame[f] + (!is_whole && next.trial.is_sliver[next.trial.pieces.of[f]] ? 1 : 0);
        const auto less = [&](const Remedy& a, const Remedy& b) {
          return gains[found.trial.pieces.of[a.sides[0] / 3]] < gains[found.trial.pieces.of[b.sides[0] / 3]];
        };
        const Vec3 worst =
            seamed.mesh.positions[std::min_element(remedies.begin(), remedies.end(), less)->vertex];
        banned.push_back(worst);
        for (const Motion& motion : editor_.symmetry()) banned.push_back(motion(worst));
      }
      if (is_good || (is_whole && gain > most_gain)) {
        most_gain = gain;
        best = std::move(next);
      }
      if (is_good) break;
    }
    if (best && most_gain > 0) found = std::move(*best);
    return true;
  }

  /// Adds cuts until the limits hold. With a `rival`, it gives up once that is out of reach.
  Settled settle(Found found, const Trial* rival = nullptr) {
    const auto is_beaten = [&] {
      return rival != nullptr && rival->passes() && found.trial.cost >= rival->cost;
    };
    double first_load = 0;
    bool hollows = limits_.hollow_price > 0 && rival == nullptr;
    double eagerness = 1;
    std::vector<Vec3> banned;
    int tries = rival != nullptr ? tries_per_round : budget_.remedies;
    for (int round = 0; round < most_rounds && !is_beaten(); ++round) {
      if (found.trial.load < highest_load_to_divide) divide_all(found, std::exchange(hollows, false));
      if (round == 0) first_load = found.trial.load;
      if (is_beaten() || (found.trial.flipped == 0 && (found.trial.load <= 1 || should_stop()))) break;
      if (tries > 0 && found.trial.strain > limits_.strain && try_remedies(found, banned, tries)) continue;
      if (rival != nullptr && round > tries_per_round) break;
      const std::vector<Index> sides =
          relieving_cuts(editor_.seamed(found.flat), found.trial, limits_, eagerness);
      if (sides.empty()) break;
      eagerness *= impatience;
      found = flattened(editor_.with_cuts(found.flat, sides, Images::of_half));
    }
    if (!is_beaten()) divide_all(found, hollows);
    return {std::move(found), first_load};
  }

  /// Closes one seam after another, lets the layout settle, and keeps that where it is better.
  void close_seams(Found& best) {
    constexpr std::size_t tries_at_slivers = 12;
    const std::size_t first_round = rounds_;
    std::vector<Vec3> tried;
    const double same_place = 0.01 * editor_.seamed(given_).unit;
    const auto is_due = [&](const Closing& closing) {
      const std::size_t spent = rounds_ - first_round;
      if (closing.sliver ? spent >= budget_.closings + tries_at_slivers
                         : spent >= budget_.closings || closing.misfit > worst_misfit * std::sqrt(density_))
        return false;
      return std::none_of(tried.begin(), tried.end(),
                          [&](const Vec3& point) { return norm(point - closing.middle) < same_place; });
    };
    while (best.trial.passes() && !should_stop()) {
      if (budget_.closings == 0 && best.trial.slivers() == 0) return;
      const Surface& flat = best.flat;
      const std::vector<Closing> closings =
          find_closings(mesh_of(flat), flat.get(arrays::seam), flat.get(kept_seams), flat.get(arrays::uv),
                        best.trial, editor_.symmetry());
      const auto next = std::find_if(closings.begin(), closings.end(), is_due);
      if (next == closings.end()) return;
      tried.push_back(next->middle);
      if (tune("DBG", 0)) fprintf(stderr, "closing %.4f x%zu\n", next->misfit, next->chains.size());
      Found other = settle(flattened(with_chains(flat, next->chains, 0)), &best.trial).best;
      if (other.trial.rank() < best.trial.rank()) best = std::move(other);
    }
  }

  Surface given_;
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
