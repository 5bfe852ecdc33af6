// The cuts of one piece, chosen on a coarse copy.
#pragma once

#include <memory>

#include "cut/limit/anneal.h"
#include "cut/limit/cells.h"

namespace seamline::cutting::limit {

struct PlanOptions {
  Index cells = 300;
  double work = 0;  ///< The multiplications for the whole surface, in each call.
  double tip_price = 0;
  std::function<bool()> should_stop = [] { return false; };
};

class Plan {
 public:
  /// Keeps references to all but `random`.
  Plan(const PieceGraph& graph, const PlanOptions& options, Random random)
      : graph_(graph), options_(options), random_(random) {}

  /// A short cut that leaves this much strain energy for each area. A later call goes on from the last.
  Cut cut(double density);

 private:
  const PieceGraph& graph_;
  const PlanOptions& options_;
  Random random_;
  std::unique_ptr<Cells> cells_;
  std::unique_ptr<Annealer> annealer_;
};

}  // namespace seamline::cutting::limit
