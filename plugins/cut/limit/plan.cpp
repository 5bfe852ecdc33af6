#include "cut/limit/plan.h"

namespace seamline::cutting::limit {
namespace {

/// The first temperature, in mean edges: to find the cut's shape, and to keep it.
constexpr double hot = 0.5;
constexpr double warm = 0.2;
/// The fewest cells that show the shape of a piece, however small it is.
constexpr double least_cells = 40;

}  // namespace

Cut Plan::cut(double density) {
  const double area = graph_.area();
  const double heat = annealer_ ? warm : hot;
  if (!annealer_) {
    cells_ =
        std::make_unique<Cells>(graph_, static_cast<Index>(std::max(least_cells, area * options_.cells)));
    Cut start(cells_->graph());
    complete(start);
    annealer_ = std::make_unique<Annealer>(std::move(start), random_);
  }
  // A small graph has few cuts to try.
  const double work = options_.work * area * std::min(1.0, std::pow(cells_->graph().size() / 100.0, 2));
  annealer_->anneal({density * area, options_.tip_price, work, heat}, options_.should_stop);
  return cells_->refined(annealer_->cut());
}

}  // namespace seamline::cutting::limit
