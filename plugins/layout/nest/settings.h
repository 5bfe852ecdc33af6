// All that steers the searches that nest shapes. Their numbers of tries side by side are fixed, so that no
// result depends on the number of threads.
#pragma once

#include <cstddef>

namespace seamline {

/// Share of a sheet's longer side: far above rounding errors, and far below what can be cut.
inline constexpr double nesting_slack = 1e-10;

/// On many sheets of one size.
struct PageSearchSettings {
  /// Rows cost time, and each shape wastes about one of them all around.
  struct {
    double rows_per_shape = 40;
    double least_rows = 240;
    double most_rows = 8000;
  } tolerance;

  struct {
    /// Shapes sink to the left as well as down, or a long one would lie askew across the sheet. The floor
    /// rises to the right by this share of their mean size, or of the sheet's width if that is less.
    double slope = 0.25;
  } price;

  /// A step is the test of one run.
  struct {
    /// Few shapes are tried every 5 degrees. Many share this number of poses, since they fill gaps anyway.
    std::size_t all_poses = 12000;
    std::size_t least_directions = 8;
    std::size_t most_directions = 72;
    /// No more shapes than this search all sheets. The others start where the last one went.
    std::size_t full_searches = 400;
    std::size_t retry_steps = 24'000'000;  ///< These take under a second of one core.
    std::size_t steps_to_make = 3;         ///< What it costs to make a run or a row.
    std::size_t rounds_per_shape = 30;     ///< A few shapes have few orders and poses to try.
    std::size_t retries_per_round = 4;
  } budget;
};

/// On one sheet that is to be small: a roll, or a square.
struct SheetSearchSettings {
  struct {
    /// Each shape wastes about a row along its length. They may add up to this share of the sheet, since
    /// squeezing wins it back.
    double row_waste = 0.09;
    double least_rows = 48;
    double most_rows = 1024;
    double least_rows_per_shape =
        12;  ///< Very many shapes need more than that: so many for each line of them.
    /// How far simplified outlines may stray: in rows, and for the last squeeze in sides of the sheet.
    double coarse = 0.2;
    double fine = 4e-4;
  } tolerance;

  /// The sizes of sheet that are tried.
  struct {
    double expected_share = 0.7;  ///< How much of the sheet the shapes are expected to cover.
    /// A first filling is made for a sheet this much larger than expected, since the gap grows with the
    /// sheet.
    double headroom = 1.03;
    /// Each search begins under a ceiling this much above the first filling, and lowers it this much at a
    /// time.
    double first_ceiling = 1.03;
    double next_ceiling = 0.995;
  } size;

  struct {
    double steps_per_effort = 5e6;
    std::size_t all_poses = 600;
    std::size_t least_directions = 4;
    std::size_t most_directions = 16;
    int first_fillings = 5;
    std::size_t searches_per_round = 4;
    std::size_t fillings_per_pair = 4;  ///< Few outlines have few orders and poses to try.
    /// Share of a search's steps for filling. Its squeeze may take them all, and mostly needs far fewer.
    double filling_share = 0.5;
    /// Moves in a squeeze. Fewer than the least are not worth starting.
    double most_moves = 40;
    double fine_moves = 80;
    int least_moves = 6;
  } budget;
};

inline constexpr PageSearchSettings page_search;
inline constexpr SheetSearchSettings sheet_search;

}  // namespace seamline
