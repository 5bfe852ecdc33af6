// The shortest cut that leaves a given strain energy in the plate, by simulated annealing.
#pragma once

#include <functional>

#include <seamline/geometry/base/random.hpp>
#include "cut/limit/plate.h"

namespace seamline::cutting::limit {

struct Cooling {
  double energy = 0;     ///< What the cut may leave.
  double tip_price = 0;  ///< The length of cut that a loose end is as bad as.
  double work = 0;       ///< The budget, in multiplications.
  double heat = 0;       ///< At first, a move that costs this many mean edges passes one time in e.
};

/// Moves keep the cut in one piece and the handles open.
class Annealer {
 public:
  /// The cut is complete().
  Annealer(Cut cut, Random random);

  const Cut& cut() const { return cut_; }
  double energy() const { return plate_.energy(); }

  /// Adds the darts that gain most for their length, until the energy is met.
  void grow(const Cooling& cooling);
  /// Ends near the energy or below it, if the graph allows that.
  void anneal(const Cooling& cooling, const std::function<bool()>& should_stop);

 private:
  void attempt(double tip_price, double temperature);
  bool propose();
  std::pair<Index, Index> remove_stretch();
  Index wander(Index node);
  bool connect(Index from);
  bool reconnect(Index from, Index a, Index b);
  void search_from(Index node);
  void take(Index goal);
  std::vector<Index>& toggled_nodes();
  double work() const { return plate_.work() + work_; }

  Cut cut_;
  const PieceGraph& graph_;
  Plate plate_;
  Random random_;
  ShortestPaths paths_;  ///< For the many short searches, each of which costs only what it visits.
  std::size_t rank_;
  double mean_edge_ = 0;
  double worth_ = 0;  ///< The length of cut that a unit of energy is as bad as.
  double work_ = 0;
  std::vector<Index> changed_;  ///< The edges that the move at hand has toggled.
  std::vector<Index> nodes_;

  /// Per node of the cut: the end of the gap that it is nearer to, from 1.
  std::vector<std::uint8_t> sides_;
};

}  // namespace seamline::cutting::limit
