// All that the search of cut.limit is steered by.
#pragma once

#include "cut/limit/plan.h"
#include "cut/repair/editor.h"
#include "cut/repair/settings.h"

namespace seamline::cutting::limit {

enum class Effort { low, normal, high };

/// What follows the first layout.
enum class Refinement { creases, gores, closings };

struct SearchSettings {
  /// `asked` has the user's limits and prices. With smooth seams, which are for sewing, its price of a tip is
  /// due for each turn of an outline instead.
  SearchSettings(RepairSettings asked, Along along, Effort effort, double faces);

  RepairSettings repair;
  std::vector<Refinement> refinements{Refinement::closings};

  // Tolerances.
  double density = 0;  ///< The strain energy for each area that the limits allow.
  /// The plate's cells are too far apart, and the two sides of its seams cannot differ, so it overrates the
  /// energy by about twice. Aiming at less than that spares most layouts a further round.
  double plate_allowance = 1.3;
  double highest_load_without_plan = 4.5;  ///< Earlier seams with less load need only darts.
  double highest_load_to_divide = 2.5;
  /// To close a seam whose sides lie further apart than so many times the allowed strain is hopeless.
  double worst_misfit = 1.5;
  /// From so many widths of the roll to the root of the area, gores are worth a try.
  double least_strips = 4;

  // Budgets.
  PlanOptions plan;
  std::size_t lanes = 1;         ///< Independent plans.
  int passes = 1;                ///< How often each is corrected by what its layout shows.
  std::size_t dart_rounds = 60;  ///< Rounds of darts for each layout.
  std::size_t dart_rounds_after_closing = 3;
  std::size_t closing_rounds = 0;           ///< Flattenings to try whether seams can be closed.
  std::size_t rounds_at_small_pieces = 12;  ///< Further ones to get rid of small pieces.
};

}  // namespace seamline::cutting::limit
