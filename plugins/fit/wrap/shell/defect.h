// The term that makes patches developable, E_angle, and the steps that are taken under it.
#pragma once

#include "fit/wrap/shell/rows.h"
#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

/// A row for each vertex inside a patch, in their order: its angle defect, with `weight` over its area.
void add_defects(const Shell& shell, const Stars& stars, std::span<const double> areas, double weight,
                 Rows& rows);

/// A share of `step` that lowers the energy, or 0. The first rows are those of add_defects(), and all others
/// are linear.
double search_line(const Shell& shell, const Stars& stars, const Rows& rows, std::span<const Vec3> step);

/// The largest angle defect at any vertex inside a patch, and a face at that vertex.
std::pair<double, Index> worst_defect(const Shell& shell);

}  // namespace seamline::wrapping
