// What a cut will leave of strain, without flattening.
//
// While strain is small, the best flat layout has an Airy stress function p with L L p = K, where K is the
// curvature. That is a thin plate under the load K, which is held wherever the cut runs. Its energy, the sum
// of K p, is the integral of the squared strain. To hold or free a node is to sweep the system's matrix on it
// (a step of Gauss-Jordan elimination), and the effect of any such change can be read off first.
#pragma once

#include "cut/repair/cut.h"

namespace seamline::cutting::limit {

class Plate {
 public:
  /// It is dense: it needs the cube of the number of nodes in time.
  explicit Plate(const Cut& cut);

  double energy() const { return -at(size_, size_); }
  bool holds(Index node) const { return slot_[node] == none || at(slot_[node], slot_[node]) > 0; }
  /// What the energy would gain by toggling these nodes. None is a rim.
  double change(std::span<const Index> nodes);
  void toggle(std::span<const Index> nodes);
  /// The multiplications so far.
  double work() const { return work_; }

 private:
  static std::size_t row(std::size_t i) { return i * (i + 1) / 2; }
  double at(Index i, Index j) const { return lower_[row(std::max(i, j)) + std::min(i, j)]; }
  void load(const PieceGraph& graph);
  void sweep(std::span<const Index> nodes);

  std::vector<Index> slot_;  ///< Per node. `none` for a rim.
  Index size_ = 0;
  std::vector<double> lower_;  ///< By rows. The last is the load's.
  std::vector<double> scratch_;
  double work_ = 0;
};

}  // namespace seamline::cutting::limit
