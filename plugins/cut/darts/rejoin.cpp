#include "cut/darts/rejoin.h"

#include <seamline/geometry/base/ties.hpp>

namespace seamline {
namespace {

/// A run that is shorter than this, over the root of the smaller piece's area, would be a neck that tears.
constexpr double narrowest_neck = 1.0 / 3;
/// One run may use this much of what is left of the exempt share, so that later ones find some too.
constexpr double fair_part = 0.5;

}  // namespace

Rejoiner::Rejoiner(const Mesh& mesh, std::span<const std::uint8_t> given, std::vector<Index> pinned)
    : mesh_(mesh), given_(given), pinned_(std::move(pinned)) {}

std::vector<Rejoiner::Run> Rejoiner::find_runs(std::span<const std::uint8_t> seam,
                                               std::span<const Index> piece) const {
  std::vector<Index> cuts;
  std::vector<std::vector<Index>> cuts_at(mesh_.positions.size());
  std::vector<bool> ends(mesh_.positions.size());
  for (const Index v : pinned_) ends[v] = true;
  for (Index side = 0; side < seam.size(); ++side) {
    const Index twin = mesh_.twin[side];
    if (twin < side || (twin != none && seam[side] == 0)) continue;
    const bool stays =
        twin == none || (!given_.empty() && given_[side] != 0) || piece[side / 3] == piece[twin / 3];
    for (const Index v : {tail(mesh_.triangles, side), head(mesh_.triangles, side)}) {
      ends[v] = ends[v] || stays;
      if (!stays) cuts_at[v].push_back(cuts.size());
    }
    if (!stays) cuts.push_back(side);
  }
  DisjointSets chains(cuts.size());
  for (Index v = 0; v < ends.size(); ++v) {
    if (!ends[v] && cuts_at[v].size() == 2) chains.join(cuts_at[v][0], cuts_at[v][1]);
  }
  const DisjointSets::Labels labels = std::move(chains).labels();
  std::vector<Run> runs(labels.count);
  for (std::size_t i = 0; i < cuts.size(); ++i) runs[labels.of[i]].push_back(cuts[i]);
  return runs;
}

bool Rejoiner::choose_runs(std::span<const std::uint8_t> seam) {
  const DisjointSets::Labels pieces = label_pieces(mesh_.twin, seam);
  std::vector<double> areas(pieces.count);
  for (Index f = 0; f < pieces.of.size(); ++f) areas[pieces.of[f]] += (1 + tie_break(f)) * mesh_.area(f);
  std::vector<std::size_t> outline_sides(pieces.count);
  for (Index side = 0; side < seam.size(); ++side)
    outline_sides[pieces.of[side / 3]] += seam[side] != 0 || mesh_.twin[side] == none ? 1 : 0;
  const auto pieces_at = [&](const Run& run) {
    return std::pair(pieces.of[run[0] / 3], pieces.of[mesh_.twin[run[0]] / 3]);
  };

  std::vector<std::tuple<double, double, Run>> ranked;
  for (Run& run : find_runs(seam, pieces.of)) {
    double length = 0;
    for (const Index side : run) length += (1 + tie_break(side)) * mesh_.length(side);
    const auto [a, b] = pieces_at(run);
    const double area = std::min(areas[a], areas[b]);
    const bool stays_open = outline_sides[a] + outline_sides[b] > 2 * run.size() + 2;
    if (stays_open && length >= narrowest_neck * std::sqrt(area) && !tried_.contains(run))
      ranked.emplace_back(area, -length, std::move(run));
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<bool> taken(pieces.count);
  chosen_.clear();
  for (const auto& [area, length, run] : ranked) {
    const auto [a, b] = pieces_at(run);
    if (taken[a] || taken[b]) continue;
    taken[a] = taken[b] = true;
    tried_.insert(chosen_.emplace_back(run));
  }
  return !chosen_.empty();
}

void Rejoiner::close(const Run& run, std::vector<std::uint8_t>& seam) const {
  for (const Index side : run) seam[side] = seam[mesh_.twin[side]] = 0;
}

std::vector<std::uint8_t> Rejoiner::close_all(std::vector<std::uint8_t> seam) const {
  for (const Run& run : chosen_) close(run, seam);
  return seam;
}

std::vector<std::uint8_t> Rejoiner::close_harmless(const Trial& apart, const Trial& joined) const {
  // A piece's cost is the share of the area that joining has put over the limit.
  const DisjointSets::Labels pieces = label_pieces(mesh_.twin, joined.seam);
  std::vector<double> costs(pieces.count);
  for (Index f = 0; f < pieces.of.size(); ++f) costs[pieces.of[f]] += joined.strained[f] - apart.strained[f];
  for (const Index f : joined.folded) costs[pieces.of[f]] = infinity;
  for (const FacePair& pair : joined.overlaps) costs[pieces.of[pair[0]]] = infinity;
  std::vector<std::pair<double, std::size_t>> cheapest;
  for (std::size_t i = 0; i < chosen_.size(); ++i)
    cheapest.emplace_back(costs[pieces.of[chosen_[i][0] / 3]], i);
  std::sort(cheapest.begin(), cheapest.end());

  std::vector<std::uint8_t> seam = apart.seam;
  double left = exempt_share - apart.strained_share();
  for (const auto& [cost, i] : cheapest) {
    if (cost > fair_part * left) break;
    left -= cost;
    close(chosen_[i], seam);
  }
  return seam;
}

}  // namespace seamline
