#include "cut/limit/search.h"

#include <seamline/geometry/base/parallel.hpp>
#include "cut/limit/creases.h"
#include "cut/limit/gores.h"
#include "cut/repair/divide.h"
#include "cut/repair/images.h"
#include "cut/repair/rejoin.h"
#include "cut/repair/relieve.h"
#include "cut/repair/small_pieces.h"

namespace seamline::cutting::limit {
namespace {

Vec3 middle_of(const Chain& chain, std::span<const Vec3> positions) {
  Vec3 sum{};
  for (std::size_t i = 1; i < chain.size(); ++i)
    sum +=
        norm(positions[chain[i]] - positions[chain[i - 1]]) * (positions[chain[i]] + positions[chain[i - 1]]);
  const double length = length_of(chain, positions);
  return length > 0 ? (0.5 / length) * sum : positions[chain[0]];
}

Surface with_only_kept(const Surface& surface) {
  std::vector<std::uint8_t> kept(surface.get(kept_seams).begin(), surface.get(kept_seams).end());
  kept.resize(surface.get(arrays::seam).size());
  return surface.with(arrays::seam, std::move(kept));
}

class Search {
 public:
  Search(RepairLoop& loop, const SearchSettings& settings, std::uint64_t seed)
      : loop_(loop), editor_(loop.editor()), settings_(settings), plan_(settings.plan), seed_(seed) {
    plan_.should_stop = [&loop] { return loop.should_stop(); };
  }

  Layout run(const Surface& given) {
    Layout best = first_layout(without_small(given));
    try_afresh(given, best);
    for (const Refinement refinement : settings_.refinements) {
      if (refinement == Refinement::creases) try_creases(given, best);
      if (refinement == Refinement::creases) try_all_creases(given, best);
      if (refinement == Refinement::gores) try_gores(given, best);
      if (refinement == Refinement::closings) close_seams(best);
    }
    return best;
  }

 private:
  Surface without_small(const Surface& surface) const {
    return without_small_pieces(surface, surface.get(kept_seams), settings_.repair.smallest_piece);
  }

  /// Cuts until the limits hold. Returns the load from before the first cut against strain.
  double settle(Layout& layout) {
    std::optional<double> first_load;
    const Step note_load = [&](const Layout& divided) {
      if (!first_load) first_load = divided.check.load;
      return std::nullopt;
    };
    layout = loop_.run(std::move(layout),
                       {dividing(loop_, settings_.highest_load_to_divide, settings_.repair.hollow_price > 0),
                        note_load, relieving(loop_, settings_.dart_rounds), dividing(loop_)});
    return first_load.value_or(layout.check.load);
  }

  /// A plan does not know where the worst strain is, so it leaves seams alone that are nearly enough.
  Layout first_layout(const Surface& given) {
    const auto seam = given.get(arrays::seam);
    if (settings_.repair.strain == infinity || std::ranges::count(seam, 1) == 0) return planned(given);
    Layout layout = loop_.flattened(given);
    if (layout.check.load >= settings_.highest_load_without_plan) return planned(given);
    settle(layout);
    return layout;
  }

  Layout planned(const Surface& given) {
    const Pieces pieces = pieces_of(editor_.seamed(given));
    std::vector<std::vector<Layout>> lanes(settings_.lanes);
    parallel_for(lanes.size(), [&](std::size_t lane) {
      std::vector<Plan> plans;
      for (const std::optional<Piece>& piece : pieces) {
        if (piece) plans.emplace_back(piece->graph, plan_, Random(seed_, plans.size() * lanes.size() + lane));
      }
      double density = settings_.plate_allowance * settings_.density;
      for (int pass = 0; pass < settings_.passes && (pass == 0 || !loop_.should_stop()); ++pass) {
        const auto cut_of = [&](Index p, const Piece& /*piece*/) { return plans[p].cut(density); };
        const Surface cut = editor_.with_cuts(given, sides_of_all(pieces, cut_of), Images::of_half);
        Layout& layout =
            lanes[lane].emplace_back(loop_.flattened(editor_.is_symmetric() ? without_small(cut) : cut));
        // Just short of the limit, so that the next plan needs no further dart.
        density *= std::clamp(0.97 / std::max(settle(layout), 0.1), 0.4, 2.0);
      }
    });
    Layout* best = lanes[0].data();
    for (std::vector<Layout>& lane : lanes) {
      for (Layout& layout : lane) best = layout.check.rank() < best->check.rank() ? &layout : best;
    }
    return std::move(*best);
  }

  /// Earlier seams may be caught in a dear place, and no step of the loop moves a seam.
  void try_afresh(const Surface& given, Layout& best) {
    if (seam_prices(given).empty() || loop_.should_stop()) return;
    const Surface bare = with_only_kept(given);
    if (bare.seams() == given.seams()) return;
    Layout other = planned(without_small(bare));
    if (other.check.rank() < best.check.rank()) best = std::move(other);
  }

  /// A plan spreads its cuts by the curvature alone, and would not find the rims of a hat.
  void try_creases(const Surface& given, Layout& best) {
    const std::optional<Surface> cut = cut_at_creases(given);
    if (!cut || loop_.should_stop()) return;
    Layout other = planned(without_small(*cut));
    if (other.check.rank() < best.check.rank()) best = std::move(other);
  }

  /// The last resort for a shape of many small corners, where darts only move the strain about.
  void try_all_creases(const Surface& given, Layout& best) {
    if (best.check.load <= 1 || loop_.should_stop()) return;
    const std::optional<Surface> cut = cut_at_creases(with_only_kept(given), true);
    if (!cut) return;
    Layout other = loop_.flattened(*cut);
    settle(other);
    if (other.check.rank() < best.check.rank()) best = std::move(other);
  }

  /// Strips for a narrow roll would cross the planned seams, and leave scraps. So gores are tried too.
  void try_gores(const Surface& given, Layout& best) {
    const std::optional<Vec2> room = settings_.repair.inner_room();
    if (!room || !settings_.repair.slices || loop_.should_stop() ||
        editor_.seamed(given).unit < settings_.least_strips * (*room)[0])
      return;
    const std::optional<Surface> gores =
        cut_into_gores(with_only_kept(given), (*room)[0], editor_.symmetry());
    if (!gores) return;
    Layout other = loop_.flattened(without_small(*gores));
    settle(other);
    if (other.check.rank() < best.check.rank()) best = std::move(other);
  }

  /// The seam to close next, with its image. Those at small pieces come first, the longest of them foremost,
  /// and then those that fit best. Empty if all that are worth the rounds have been `tried`.
  std::vector<Chain> next_closing(const Layout& layout, std::size_t spent, std::vector<Vec3>& tried) const {
    const Seamed seamed = editor_.seamed(layout.flat);
    std::vector<Closing> closings =
        find_closings(seamed, layout.flat.get(arrays::uv), layout.check, settings_.repair.narrowest_neck);
    const auto order = [](const Closing& closing) {
      return closing.is_small ? -closing.length : closing.misfit;
    };
    std::stable_sort(closings.begin(), closings.end(),
                     [&](const Closing& a, const Closing& b) { return order(a) < order(b); });
    const auto middle = [&](const Closing& closing) {
      return middle_of(closing.chain, seamed.mesh.positions);
    };
    const auto next = std::ranges::find_if(closings, [&](const Closing& closing) {
      const auto is_here = [&, own = middle(closing)](const Vec3& point) {
        return norm(point - own) < 0.01 * seamed.unit;
      };
      return spent < settings_.closing_rounds + (closing.is_small ? settings_.rounds_at_small_pieces : 0) &&
             order(closing) <= settings_.worst_misfit * std::sqrt(settings_.density) &&
             std::ranges::none_of(tried, is_here);
    });
    if (next == closings.end()) return {};
    tried.push_back(middle(*next));
    if (!editor_.is_symmetric()) return {next->chain};
    const Vec3 mirrored = editor_.symmetry()[1](tried.back());
    const auto image = std::ranges::find_if(closings, [&](const Closing& other) {
      return &other != &*next && norm(middle(other) - mirrored) < narrowest_strip * seamed.unit;
    });
    if (image == closings.end()) return {next->chain};
    tried.push_back(middle(*image));
    return {next->chain, image->chain};
  }

  /// Closes one seam after another, lets the layout settle, and keeps that where it is better.
  void close_seams(Layout& best) {
    const std::size_t first_round = loop_.rounds();
    std::vector<Vec3> tried;
    while (best.check.passes() && !loop_.should_stop()) {
      if (settings_.closing_rounds == 0 && best.check.small_pieces == 0) return;
      const std::vector<Chain> chains = next_closing(best, loop_.rounds() - first_round, tried);
      if (chains.empty()) return;
      Layout other = loop_.run(loop_.flattened(with_chains(best.flat, chains, 0)),
                               {dividing(loop_, settings_.highest_load_to_divide),
                                relieving(loop_, settings_.dart_rounds_after_closing), dividing(loop_)},
                               best.check.cost);
      if (other.check.rank() < best.check.rank()) best = std::move(other);
    }
  }

  RepairLoop& loop_;
  const Editor& editor_;
  const SearchSettings& settings_;
  PlanOptions plan_;
  std::uint64_t seed_;
};

}  // namespace

Layout cut_to_limits(const Surface& surface, RepairLoop& loop, const SearchSettings& settings,
                     std::uint64_t seed) {
  return Search(loop, settings, seed).run(surface);
}

}  // namespace seamline::cutting::limit
