#include "cut/limit/search.h"

#include <seamline/geometry/base/parallel.hpp>
#include "cut/limit/creases.h"
#include "cut/limit/hooks.h"
#include "cut/limit/plan.h"
#include "cut/repair/closings.h"

namespace seamline::cutting::limit {
namespace {

/// The plate's cells are too far apart, and the two sides of its seams cannot differ, so it overrates the
/// energy by about twice. Aiming at less than that spares most layouts a further round.
constexpr double plate_allowance = 1.3;
/// The strain energy, over the square of the 99th percentile.
constexpr double energy_per_strain = 0.3;
/// Earlier seams with less load need only remedies.
constexpr double highest_load_without_plan = 4.5;
/// To close a seam whose sides lie further apart than so many times the strain that is allowed is hopeless.
constexpr double worst_misfit = 1.5;

/// Flattenings to get rid of slivers, whatever the effort.
constexpr std::size_t tries_at_slivers = 12;
/// Flattenings to get rid of hooks, and by what factor that may raise the largest strain.
constexpr int tries_at_hooks = 3;
constexpr double hook_tolerance = 1.1;
/// The share of the work that comes before any seam is closed.
constexpr double planning_share = 0.7;

struct Budget {
  std::size_t lanes = 1;     ///< Independent plans.
  int passes = 1;            ///< How often each is corrected by what its layout shows.
  std::size_t closings = 0;  ///< Flattenings, to try whether seams can be closed.
  int remedies = 0;          ///< See Rounds::settle().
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
  budget.plan = {.cells = static_cast<Index>(cells),
                 .work = cells * cells * std::array{100, 300, 2000}[level],
                 .tip_price = options.limits.tip_price};
  if (options.effort != Effort::high) return budget;
  // Rounds against a strain limit take far longer, and decide more than the plan does.
  const bool by_strain = options.limits.strain < infinity;
  budget.plan.first_cells = 300;
  budget.lanes = faces > (by_strain ? 15'000 : 200'000) ? 1 : faces > 50'000 || by_strain ? 2 : 4;
  budget.passes = by_strain ? 1 : faces > 200'000 ? 2 : 3;
  budget.closings = static_cast<std::size_t>(std::min(30.0, 200'000 / faces));
  return budget;
}

class Search {
 public:
  Search(const Editor& editor, const SearchOptions& options, double faces)
      : editor_(editor),
        options_(options),
        limits_(options.limits),
        density_(std::min((limits_.distortion - 4) / 4, energy_per_strain * limits_.strain * limits_.strain)),
        budget_(budget_of(options, faces, density_)),
        rounds_(editor, limits_, options.flatten, [this] { return should_stop(); }) {
    budget_.plan.should_stop = [this] { return should_stop(); };
  }

  Searched run(const Surface& given) {
    Layout best = first_layout(rounds_.without_small(given));
    if (limits_.is_for_sewing) try_creases(given, best);
    progress_ = planning_share;
    close_seams(best);
    if (limits_.is_for_sewing && options_.effort != Effort::low) unhook(best);
    return {std::move(best), rounds_.count()};
  }

 private:
  bool should_stop() const { return options_.should_stop(progress_); }

  /// A plan does not know where the worst strain is, so it leaves seams alone that are nearly enough.
  Layout first_layout(const Surface& given) {
    const auto seam = given.get(arrays::seam);
    if (limits_.strain == infinity || std::count(seam.begin(), seam.end(), 1) == 0) return planned(given);
    Layout found = rounds_.flattened(given);
    if (found.check.load >= highest_load_without_plan) return planned(given);
    rounds_.settle(found, budget_.remedies);
    return found;
  }

  /// A plan spreads its cuts by the curvature alone, and would not find the rims of a hat.
  void try_creases(const Surface& given, Layout& best) {
    const std::optional<Surface> cut = cut_at_creases(given);
    if (!cut || should_stop()) return;
    Layout other = planned(rounds_.without_small(*cut));
    if (other.check.rank() < best.check.rank()) best = std::move(other);
  }

  Layout planned(const Surface& given) {
    const auto pieces =
        pieces_of(editor_.seamed(given), [](Index /*number*/, const Chart& /*chart*/) { return true; });
    std::vector<std::vector<Layout>> lanes(budget_.lanes);
    parallel_for(lanes.size(), [&](std::size_t lane) {
      std::vector<Plan> plans;
      for (const std::optional<Piece>& piece : pieces) {
        if (piece)
          plans.emplace_back(piece->graph, budget_.plan,
                             Random(options_.seed, plans.size() * lanes.size() + lane));
      }
      double density = plate_allowance * density_;
      for (int pass = 0; pass < budget_.passes && (pass == 0 || !should_stop()); ++pass) {
        const auto cut_of = [&](Index p, const Piece& /*piece*/) { return plans[p].cut(density); };
        const Surface cut = editor_.with_cuts(given, sides_of_all(pieces, cut_of), Images::of_half);
        Layout& found = lanes[lane].emplace_back(
            rounds_.flattened(editor_.is_symmetric() ? rounds_.without_small(cut) : cut));
        // Just short of the limit, so that the next plan needs no further dart.
        density *= std::clamp(0.97 / std::max(rounds_.settle(found, budget_.remedies), 0.1), 0.4, 2.0);
        if (lane == 0) progress_ = std::max<double>(progress_, planning_share * (pass + 1) / budget_.passes);
      }
    });
    Layout* best = lanes[0].data();
    for (std::vector<Layout>& lane : lanes) {
      for (Layout& found : lane) best = found.check.rank() < best->check.rank() ? &found : best;
    }
    return std::move(*best);
  }

  /// Closes one seam after another, lets the layout settle, and keeps that where it is better.
  void close_seams(Layout& best) {
    const std::size_t first_round = rounds_.count();
    std::vector<Vec3> tried;
    const double same_place = 0.01 * editor_.seamed(best.flat).unit;
    const auto is_due = [&](const Closing& closing) {
      const std::size_t spent = rounds_.count() - first_round;
      if (closing.sliver ? spent >= budget_.closings + tries_at_slivers
                         : spent >= budget_.closings || closing.misfit > worst_misfit * std::sqrt(density_))
        return false;
      return std::none_of(tried.begin(), tried.end(),
                          [&](const Vec3& point) { return norm(point - closing.middle) < same_place; });
    };
    while (best.check.passes() && !should_stop()) {
      if (budget_.closings == 0 && best.check.small_pieces() == 0) return;
      const Surface& flat = best.flat;
      const std::vector<Closing> closings =
          find_closings(mesh_of(flat), flat.get(arrays::seam), flat.get(kept_seams), flat.get(arrays::uv),
                        best.check, editor_.symmetry(), limits_.is_for_sewing);
      const auto next = std::find_if(closings.begin(), closings.end(), is_due);
      if (next == closings.end()) return;
      tried.push_back(next->middle);
      Layout other = rounds_.flattened(with_chains(flat, next->chains, 0));
      rounds_.settle(other, 3, &best.check);
      if (other.check.rank() < best.check.rank()) best = std::move(other);
    }
  }

  /// Pulls hooks taut, but for those whose new faces are then strained more than any was.
  void unhook(Layout& best) {
    const Seamed seamed = editor_.seamed(best.flat);
    std::vector<Chain> hooks = find_hooks(seamed.mesh, seamed.seam, best.flat.get(kept_seams), seamed.unit);
    const double most_strain = hook_tolerance * best.check.strains.quantile(1) + 1e-6;
    for (int attempt = 0; attempt < tries_at_hooks && !hooks.empty() && best.check.passes() && !should_stop();
         ++attempt) {
      Layout other = rounds_.flattened(straightened(best.flat, hooks));
      const LayoutCheck& check = other.check;
      const Mesh mesh = mesh_of(other.flat);
      std::vector<Vec3> faults;
      for (Index f = 0; f < mesh.triangles.size(); ++f) {
        if (std::abs(check.strains.stretch[f].signed_strain()) > most_strain)
          faults.push_back(mesh.corner(3 * f));
      }
      for (const FacePair& pair : check.overlaps) faults.push_back(mesh.corner(3 * pair[0]));
      if (faults.empty()) {
        if (check.passes() && !check.is_doubted && check.small_pieces() <= best.check.small_pieces() &&
            check.turns < best.check.turns)
          best = std::move(other);
        return;
      }
      if (!drop_hooks_at(faults, seamed.mesh, hooks)) return;
    }
  }

  const Editor& editor_;
  const SearchOptions& options_;
  const Limits& limits_;
  double density_;  ///< Of strain energy, that the limits allow.
  Budget budget_;
  Rounds rounds_;
  std::atomic<double> progress_ = 0;
};

}  // namespace

Searched cut_to_limits(const Surface& surface, const Editor& editor, const SearchOptions& options) {
  return Search(editor, options, static_cast<double>(surface.triangles().size())).run(surface);
}

}  // namespace seamline::cutting::limit
