#include "unfold/surgery/surgery.h"

#include <atomic>

#include <seamline/geometry/base/parallel.hpp>
#include "unfold/surgery/rearrange.h"
#include "unfold/surgery/subtrees.h"

namespace seamline {
namespace {

constexpr std::array cut_pcts{65, 70, 75};

/// For one attempt, by effort. A core takes 15 to 30 million steps a second.
constexpr std::array<EvolveOptions, 3> evolve_options{
    {{20, 10, 25'000'000}, {80, 30, 100'000'000}, {320, 120, 400'000'000}}};
/// Rearranging gets the steps of the genetic search once for each so many faces, since on large meshes it
/// gains far more. The limit keeps those to a minute or two.
constexpr double faces_per_budget = 1000;
constexpr double most_budgets = 3;

Attempt attempt(const Hinges& hinges, std::span<const Index> edges, int cut_pct,
                const SurgeryOptions& options, const Poll& poll, const Watch& watch) {
  const EvolveOptions& budget = evolve_options[static_cast<std::size_t>(options.effort)];
  Random random(options.seed, cut_pct);
  Attempt result{.cut_pct = cut_pct};

  Quilt quilt = spanning_subtrees(hinges, edges, cut_pct / 100.0, poll).quilt;
  result.first_patches = quilt.patch_count();
  result.evolution = evolve(quilt, edges, budget, random, [&](double done) { return watch(done / 2); });
  result.stitched_patches = quilt.patch_count();
  const double budgets = std::min(hinges.face_count() / faces_per_budget, most_budgets);
  const auto steps = static_cast<std::uint64_t>(budgets * static_cast<double>(budget.steps));
  result.moves = rearrange(quilt, edges, steps, random, [&](double done) { return watch((1 + done) / 2); });

  result.fitness = fitness_of(quilt);
  result.joined.assign(quilt.joined().begin(), quilt.joined().end());
  watch(1);
  return result;
}

}  // namespace

std::vector<Attempt> unfold_by_surgery(const Hinges& hinges, const SurgeryOptions& options,
                                       const Watch& watch) {
  const std::vector<Index> edges = edges_by_weight(hinges);
  std::array<std::atomic<double>, cut_pcts.size()> done{};
  const auto time_is_up = [&] { return watch(std::accumulate(done.begin(), done.end(), 0.0) / done.size()); };
  std::vector<Attempt> attempts(cut_pcts.size());
  parallel_for(attempts.size(), [&](std::size_t i) {
    if (i > 0 && time_is_up()) return;
    attempts[i] = attempt(hinges, edges, cut_pcts[i], options, time_is_up, [&](double share) {
      done[i] = share;
      return time_is_up();
    });
  });
  std::erase_if(attempts, [](const Attempt& a) { return a.joined.empty(); });
  std::stable_sort(attempts.begin(), attempts.end(),
                   [](const Attempt& a, const Attempt& b) { return a.fitness.value() < b.fitness.value(); });
  return attempts;
}

}  // namespace seamline
