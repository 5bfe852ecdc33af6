#include "cut/limit/plan.h"

namespace seamline::cutting::limit {
namespace {

/// The first temperature, in mean edges: to find the cut's shape, and to keep it.
constexpr double hot = 0.5;
constexpr double warm = 0.2;
/// The fewest cells that show the shape of a piece, however small it is.
constexpr double least_cells = 40;

Cut completed(Cut cut) {
  complete(cut);
  return cut;
}

}  // namespace

Cut Plan::cut(double density) {
  const double area = graph_.area();
  const auto share_of = [&](Index cells) { return static_cast<Index>(std::max(least_cells, area * cells)); };
  const auto cooling = [&](const PieceGraph& graph, double heat) {
    // A small graph has few cuts to try.
    return Cooling{density * area, options_.tip_price,
                   options_.work * area * std::min(1.0, std::pow(graph.size() / 100.0, 2)), heat};
  };
  double heat = warm;
  if (!annealer_) {
    cells_ = std::make_unique<Cells>(graph_, share_of(options_.cells));
    Cut start(cells_->graph());
    if (options_.first_cells > 0 && 2 * cells_->graph().size() > 3 * share_of(options_.first_cells)) {
      const Cells coarser(cells_->graph(), share_of(options_.first_cells));
      Annealer first(completed(Cut(coarser.graph())), Random(random_.below(1U << 31)));
      first.anneal(cooling(coarser.graph(), hot), options_.should_stop);
      start = coarser.refined(first.cut());
    } else {
      heat = hot;
    }
    annealer_ = std::make_unique<Annealer>(completed(std::move(start)), random_);
  }
  annealer_->anneal(cooling(cells_->graph(), heat), options_.should_stop);
  return cells_->refined(annealer_->cut());
}

}  // namespace seamline::cutting::limit
