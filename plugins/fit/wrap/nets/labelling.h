// Multi-label graph cuts by expansion moves (Boykov, Veksler and Zabih 2001).
#pragma once

#include "fit/wrap/nets/ruled.h"

namespace seamline::wrapping {

/// The energy is the sum of area x distance over the faces, plus `price` times the length of the borders
/// between labels. Borders along the shell's lines are free.
class Labelling {
 public:
  /// Each label may go to the faces that it lists. A face starts with the label `none`, at the distance
  /// `far`.
  Labelling(const Shell& shell, double far);

  /// Gives `label` the set of its faces that lowers the energy most. False if there is none.
  bool expand(Index label, std::span<const Gap> gaps, double price);
  /// Expands all labels in turn, for at most so many sweeps.
  void minimize(std::span<const std::vector<Gap>> labels, double price, int sweeps);

  std::vector<Index> of;         ///< Per face.
  std::vector<double> distance;  ///< Per face, from its label.

 private:
  std::span<const Index> twin_;
  std::vector<double> areas_;
  std::vector<double> lengths_;  ///< Per side: 0 on lines.
  std::vector<Index> node_;      ///< Per face, during a move.
};

}  // namespace seamline::wrapping
