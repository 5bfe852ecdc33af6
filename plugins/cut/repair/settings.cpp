#include "cut/repair/settings.h"

#include "cut/repair/small_pieces.h"

namespace seamline::cutting {
namespace {

/// A piece that is smaller than it may be costs as much as a cut of this length, and more the smaller it is.
constexpr double small_piece_price = 2;
/// Large pieces leave gaps that nothing fills. One with all of the area counts as a hollow of this size.
constexpr double bulk = 0.3;

}  // namespace

double RepairSettings::price_of_piece(double share) const {
  const double smallness = smallest_piece / std::max(share, 1e-12);
  return piece_price * (1 + std::min(smallness, 1.0)) +
         (smallness > 1 ? small_piece_price * (1 + std::log(smallness)) : 0);
}

double RepairSettings::price_of_hollows(double share, double hull) const {
  return hollow_price * (hull - share + bulk * share * share);
}

RepairSettings settings_against_folds() {
  return {.least_width = 0.25,
          .smallest_piece = usual_smallest_piece,
          .narrowest_neck = 1.0 / 3,
          .piece_price = 0.3};
}

}  // namespace seamline::cutting
