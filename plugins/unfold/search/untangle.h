// From any net to one without overlaps.
#pragma once

#include "unfold/search/forest.h"

namespace seamline {

/// Anneals the number of overlapping pairs of faces. A face weighs more each time that it is found in one, so
/// an overlap that persists is at last traded for others, which may be easier to solve.
class Untangler {
 public:
  Untangler(const Hinges& hinges, std::vector<std::uint8_t> joined, const Random& random);

  const Forest& forest() const { return forest_; }
  std::size_t overlaps() const { return overlaps_; }

  /// Until nothing overlaps, or for about this much work. Cuts no hinge of a kind beyond `loosest`.
  void run(std::uint64_t work, Joint loosest);
  /// Splits pieces until nothing overlaps. Calls tick() between the cuts.
  void split(const std::function<void()>& tick);

 private:
  void step(Joint loosest);
  void split_off(Index face);
  /// The weight of the overlaps between the branch and the rest.
  double tangle() const;
  void forget_tangle();
  void link(Index a, Index b);
  void update_trouble(Index face);

  Forest forest_;
  Random random_;
  std::vector<std::vector<Index>> lies_on_;
  std::vector<double> weight_;
  std::vector<Index> troubled_;
  std::vector<Index> row_;  ///< Per face: its place in troubled_, or `none`.
  std::size_t overlaps_ = 0;
};

}  // namespace seamline
