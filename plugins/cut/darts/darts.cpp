#include "cut/darts/darts.h"

#include <seamline/geometry/base/parallel.hpp>
#include "cut/darts/rejoin.h"
#include "cut/darts/relief.h"

namespace seamline {
namespace {

/// Where |u| exceeds the strain limit this many times, no flattener needs to be asked.
constexpr double hopeless = 1.5;
/// Whatever the limit: beyond this |u|, a conformal map shrinks a limb to where rounding folds it.
constexpr double deepest = 3;
constexpr std::size_t most_forecasts = 200;
/// For so many rounds, a fold gets the paper's path, which advances by one edge at a time.
constexpr std::size_t patient_rounds = 4;
/// A round aims a little below the exempt share, or the last ones would gain next to nothing.
constexpr double aimed_share = 0.9 * exempt_share;
/// Later passes seldom save a piece.
constexpr std::size_t most_rejoining_passes = 12;

/// Sec. 4.4, for each group of folded faces at once: a path from its inner vertex nearest the boundary, or
/// from the furthest.
void cut_from_folds(CuttingPaths& paths, std::span<const Index> folded, bool nearest) {
  const auto& triangles = paths.surface().triangles;
  DisjointSets groups(paths.surface().vertex_count);
  std::vector<std::pair<double, Index>> inner;
  for (const Index f : folded) {
    for (const Index v : triangles[f]) {
      groups.join(v, triangles[f][0]);
      if (paths.is_inner(v)) inner.emplace_back(nearest ? paths.distance(v) : -paths.distance(v), v);
    }
  }
  std::sort(inner.begin(), inner.end());
  std::vector<bool> served(paths.surface().vertex_count);
  std::vector<Index> starts;
  for (const auto& [key, v] : inner) {
    if (!served[groups.find(v)]) starts.push_back(v);
    served[groups.find(v)] = true;
  }
  paths.cut_nearest_first(starts);
}

/// Flattens and cuts in turns, and holds the best trial.
class Search {
 public:
  Search(const Mesh& mesh, const DartOptions& options) : mesh_(mesh), options_(options) {}

  void cut(CuttingPaths& paths) {
    Relief relief(paths);
    const double level = std::min(deepest, hopeless * options_.max_strain.value_or(infinity));
    for (std::size_t i = 0; i < most_forecasts; ++i) {
      const bool in_time = goes_on();
      if (relief.cut_highest_peaks(deepest, 0)) continue;  // Even out of time: it could not be flattened.
      if (!in_time || !relief.cut_highest_peaks(level, exempt_share)) break;
    }
    while (true) {
      const Trial trial = attempt(paths.seam());
      if (!best_ || trial.rank() < best_->rank()) keep(trial);
      const bool hurried = !goes_on();  // It then goes on only until there is a valid layout.
      if (hurried && (best_->is_valid() || rounds_ >= options_.rounds)) return;
      if (!cut_further(paths, relief, trial, hurried)) return;
    }
  }

  void rejoin(Rejoiner rejoiner) {
    for (std::size_t pass = 0; pass < most_rejoining_passes && best_->passes() && goes_on(2); ++pass) {
      if (!rejoiner.choose_runs(best_->seam)) return;
      try {
        std::vector<std::uint8_t> seam =
            rejoiner.close_harmless(*best_, attempt(rejoiner.close_all(best_->seam)));
        if (seam == best_->seam) continue;
        if (const Trial trial = attempt(std::move(seam)); trial.rank() <= best_->rank()) keep(trial);
      } catch (const Refused&) {
        continue;  // The flattener cannot take one of the joined pieces, so they stay apart.
      }
    }
  }

  Darts result() const {
    return {best_->seam, best_->flipped.size(), best_->overlaps.size(), best_->strain, rounds_};
  }

 private:
  bool goes_on(std::size_t more_rounds = 1) const {
    const double share = 1 - std::pow(0.9, rounds_);
    return rounds_ + more_rounds <= options_.rounds && !(options_.should_stop && options_.should_stop(share));
  }

  Trial attempt(std::vector<std::uint8_t> seam) {
    ++rounds_;
    return {mesh_, std::move(seam), options_};
  }

  void keep(const Trial& trial) {
    best_ = trial;
    if (options_.keep) options_.keep();
  }

  /// Returns whether there was anything to cut.
  bool cut_further(CuttingPaths& paths, Relief& relief, const Trial& trial, bool hurried) const {
    const std::size_t before = paths.cut_edges();
    // Overlaps wait while there is time, since the cuts against strain move them.
    if (!trial.overlaps.empty() && (hurried || trial.excess == 0 || 2 * rounds_ >= options_.rounds))
      paths.cut_through(parting_cuts(paths, trial.overlaps));
    cut_from_folds(paths, trial.folded, !hurried && rounds_ <= patient_rounds);
    if (trial.excess > 0) relief.cut_blamed_peaks(trial.strained, trial.strained_share() - aimed_share);
    if (paths.cut_edges() == before && !trial.flipped.empty()) {
      std::vector<double> blame(mesh_.triangles.size());
      for (const Index f : trial.flipped) blame[f] = 1;
      relief.cut_blamed_peaks(blame, infinity);
    }
    if (paths.cut_edges() == before) paths.cut_through(parting_cuts(paths, trial.overlaps));
    return paths.cut_edges() > before;
  }

  const Mesh& mesh_;
  const DartOptions& options_;
  std::optional<Trial> best_;
  std::size_t rounds_ = 0;
};

}  // namespace

Darts cut_darts(const Mesh& mesh, std::span<const std::uint8_t> seam, const DartOptions& options) {
  CuttingPaths paths(mesh, seam);
  const std::vector<Index> selected = cut_from_curved_vertices(paths, options.selection);
  std::vector<Index> pinned = parallel_select<Index>(paths.surface().vertex_count, [&](Index v) {
    return !options.cones.empty() && options.cones[paths.mesh_vertex(v)] != 0;
  });
  paths.cut_nearest_first(pinned);
  paths.cut_to_disks();

  Darts darts{paths.seam()};
  if (options.rounds > 0) {
    pinned.insert(pinned.end(), selected.begin(), selected.end());
    for (Index& v : pinned) v = paths.mesh_vertex(v);
    Search search(mesh, options);
    search.cut(paths);
    search.rejoin({mesh, seam, std::move(pinned)});
    darts = search.result();
  }
  darts.selected = selected.size();
  for (Index side = 0; side < darts.seam.size(); ++side) {
    if (darts.seam[side] == 0 || mesh.twin[side] < side || (!seam.empty() && seam[side] != 0)) continue;
    darts.length += mesh.length(side);
    ++darts.edges;
  }
  return darts;
}

}  // namespace seamline
