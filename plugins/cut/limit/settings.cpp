#include "cut/limit/settings.h"

namespace seamline::cutting::limit {

SearchSettings::SearchSettings(RepairSettings asked, Along along, Effort effort, double faces)
    : repair(std::move(asked)) {
  repair.at_true_size = true;
  repair.strain_price = 100;
  const bool by_strain = repair.strain < infinity;
  if (along == Along::smooth) {
    std::swap(repair.tip_price, repair.turn_price);
    repair.whole = Whole::flat;
    repair.narrowest_neck = 0.2;
    repair.most_small_pieces = 400;
    if (!by_strain) repair.small_piece_margins = {1, 2, 4};  // Or else later rounds close such pieces again.
    refinements = {Refinement::creases, Refinement::gores, Refinement::closings};
  }

  constexpr double energy_per_strain = 0.3;  // Over the square of the 99th percentile.
  constexpr double usual_density = 0.0125;
  density = std::min((repair.distortion - 4) / 4, energy_per_strain * repair.strain * repair.strain);
  const auto level = static_cast<std::size_t>(effort);
  // A tighter limit brings the seams closer together.
  const double cells = std::clamp(std::max(3.2 * std::sqrt(faces), 300 * std::sqrt(usual_density / density)) *
                                      std::array{0.7, 1.0, 1.5}[level],
                                  200.0, std::array{600.0, 1000.0, 1200.0}[level]);
  plan = {.cells = static_cast<Index>(cells),
          .work = cells * cells * std::array{100, 300, 2000}[level],
          .tip_price = repair.dart_price()};
  if (effort != Effort::high) return;
  // Rounds against a strain limit take far longer, and decide more than the plan does.
  lanes = faces > (by_strain ? 15'000 : 200'000) ? 1 : faces > 50'000 || by_strain ? 2 : 4;
  passes = by_strain ? 1 : faces > 200'000 ? 2 : 3;
  closing_rounds = static_cast<std::size_t>(std::min(30.0, 200'000 / faces));
}

}  // namespace seamline::cutting::limit
