#include "unfold/surgery/rearrange.h"

#include <set>
#include <utility>

namespace seamline {
namespace {

/// Rounds without gain, after which the patches are taken to be as few as they can be.
constexpr int patience = 2000;
/// For this share of the steps and of the patience, no flat edge is cut.
constexpr double bent_only_share = 0.5;
/// A stitch that makes many pairs of faces overlap takes long to test and seldom has one cut that parts them
/// all. So it is passed over, at a limit that grows by this much with each round without gain.
constexpr std::size_t overlaps_per_round = 8;

Index count_parts(const Hinges& hinges, std::span<const Index> edges) {
  DisjointSets parts(hinges.face_count());
  for (const Index side : edges) parts.join(side / 3, hinges.mesh.twin[side] / 3);
  return std::move(parts).labels().count;
}

/// Goes from one valid set of patches to another, and never adds a patch.
class Walk {
 public:
  Walk(const Quilt& start, std::span<const Index> edges)
      : quilt_(start),
        edges_(edges),
        twin_(start.hinges().mesh.twin),
        weight_(twin_.size()),
        visited_(twin_.size()),
        clashing_(start.hinges().face_count()) {}

  const Quilt& quilt() const { return quilt_; }
  bool round_is_over() const { return waiting_.empty(); }

  /// Marks just the cut edges as visited. The weights are the paper's, or drawn from `random` if there is
  /// one.
  void start_round(Random* random) {
    quilt_.spend(edges_.size());
    for (std::size_t rank = 0; rank < edges_.size(); ++rank) {
      const Index side = edges_[rank];
      weight_[side] = weight_[twin_[side]] = random != nullptr ? random->below(edges_.size()) : rank;
      visited_[side] = visited_[twin_[side]] = quilt_.joined()[side] ^ 1;
      offer(side);
    }
  }

  /// Tries the lightest edge between two patches that this round has not tried yet.
  void step(std::size_t most_overlaps, bool may_cut_flat) {
    const Index side = waiting_.extract(waiting_.begin()).value().second;
    if (!quilt_.parts_patches(side) || quilt_.stitch(side)) return;
    const auto clashes = quilt_.clashes(side, most_overlaps);
    std::vector<Index> path = shared_path(side, clashes[0]);
    for (const Index fold : shared_path(twin_[side], clashes[1])) path.push_back(fold);

    // A flat edge stays cut only if that saves a patch at once.
    if (const Index fold = heaviest(path, Joint::flat); fold != none && may_cut_flat) {
      const Index before = quilt_.patch_count();
      exchange(fold, side);
      if (quilt_.patch_count() < before) return;
      if (quilt_.joined()[side] != 0) quilt_.cut(side);
      quilt_.stitch(fold);
    }
    if (const Index fold = heaviest(path, Joint::bent); fold != none) exchange(fold, side);
  }

 private:
  /// Stitches an edge between two patches if that is possible as they are, and else lets it wait.
  void offer(Index side) {
    if (!quilt_.stitch(side) && quilt_.parts_patches(side))
      waiting_.emplace(weight_[side], std::min(side, twin_[side]));
  }

  /// Cuts `fold`, stitches `side`, and offers the edges that this brings between patches.
  void exchange(Index fold, Index side) {
    visited_[fold] = visited_[twin_[fold]] = 1;
    quilt_.cut(fold);
    if (!quilt_.stitch(side)) quilt_.stitch(fold);
    if (!quilt_.parts_patches(fold)) return;
    for (const Index face : quilt_.smaller_patch(fold)) {
      for (const Index k : {0, 1, 2}) offer(3 * face + k);
    }
  }

  /// The heaviest of the unvisited folds of one kind, or `none`.
  Index heaviest(std::span<const Index> folds, Joint kind) const {
    Index best = none;
    for (const Index fold : folds) {
      if (visited_[fold] != 0 || quilt_.hinges().joint[fold] != kind) continue;
      if (best == none || weight_[fold] > weight_[best]) best = fold;
    }
    return best;
  }

  /// The folds that lie on the way from a cut side to each of `faces`, which are in its patch.
  std::vector<Index> shared_path(Index start, std::span<const Index> faces) {
    struct Visit {
      Index entry;  ///< The side by which the face is reached.
      std::size_t parent;
      std::size_t beyond;  ///< How many of `faces` are here or further on.
    };
    std::size_t count = 0;
    for (const Index face : faces) count += std::exchange(clashing_[face], 1) ^ 1;
    std::vector<Visit> visits{{start, 0, 0}};
    for (std::size_t i = 0, found = 0; found < count; ++i) {
      const Index entry = visits[i].entry;
      found += visits[i].beyond = std::exchange(clashing_[entry / 3], 0);
      for (const Index side : {next_side(entry), previous_side(entry)}) {
        if (quilt_.joined()[side] != 0) visits.push_back({twin_[side], i, 0});
      }
    }
    quilt_.spend(visits.size());
    std::vector<Index> path;
    for (std::size_t i = visits.size() - 1; i > 0; --i) {
      visits[visits[i].parent].beyond += visits[i].beyond;
      if (visits[i].beyond == count) path.push_back(visits[i].entry);
    }
    return path;
  }

  Quilt quilt_;
  std::span<const Index> edges_;
  std::span<const Index> twin_;
  std::vector<Index> weight_;                  ///< Per side. Only their order counts.
  std::vector<std::uint8_t> visited_;          ///< Per side.
  std::vector<std::uint8_t> clashing_;         ///< Per face. All 0 between calls.
  std::set<std::pair<Index, Index>> waiting_;  ///< Weight and side.
};

}  // namespace

std::size_t rearrange(Quilt& quilt, std::span<const Index> edges, std::uint64_t steps, Random& random,
                      const Watch& watch) {
  const Index parts = count_parts(quilt.hinges(), edges);
  Walk walk(quilt, edges);
  Index fewest = quilt.patch_count();
  std::vector<std::uint8_t> best;  // The joined sides just after the last gain.
  std::size_t moves = 0;
  for (int round = 0, idle = 0; fewest > parts;) {
    const double spent =
        static_cast<double>(walk.quilt().steps() - quilt.steps()) / static_cast<double>(steps);
    if (spent >= 1 || idle > patience || watch(spent)) break;
    if (walk.round_is_over()) {
      walk.start_round(round++ == 0 ? nullptr : &random);
      ++idle;
    } else {
      walk.step(overlaps_per_round * (idle + 1),
                spent > bent_only_share || idle > bent_only_share * patience);
      ++moves;
    }
    if (walk.quilt().patch_count() < fewest) {
      fewest = walk.quilt().patch_count();
      best.assign(walk.quilt().joined().begin(), walk.quilt().joined().end());
      idle = 0;
    }
  }
  if (best.empty()) return moves;
  quilt = Quilt(quilt.hinges(), quilt.poll());
  for (const Index side : edges) {
    if (best[side] != 0) quilt.stitch(side);
  }
  return moves;
}

}  // namespace seamline
