// Terms that keep the seams and the edges of a shell in good shape. All rows are linear within a step.
#pragma once

#include "fit/wrap/shell/rows.h"
#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

/// The curvature of a line should be that of its surroundings, over about `reach` edges. That smooths without
/// shrinking.
void add_seam_fairing(const Shell& shell, const Stars& stars, double reach, Rows& rows);

/// `price` times the length of the free seams, to first order.
void add_tension(const Shell& shell, double price, Rows& rows);

/// Keeps edges inside patches from bending by more than `sharpest`, and patches from folding onto each other.
void add_fold_limits(const Shell& shell, double sharpest, double reach, Rows& rows);

/// Adds the slopes of an inner edge's bend_at() to the open row.
void add_bend_slopes(const Shell& shell, Index side, Rows& rows);

/// Damps the change in length of the edges at lines and in area of thin faces, by a weight per vertex and
/// area. That stops the seams sliding.
void add_brakes(const Shell& shell, const Stars& stars, std::span<const double> weights, Rows& rows);

}  // namespace seamline::wrapping
