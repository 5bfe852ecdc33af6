// Finite groups of orthogonal matrices.
#pragma once

#include <seamline/geometry/matrix3.hpp>

namespace seamline {

/// For orthogonal matrices that are close: the angle between them.
double gap_between(const Matrix3& a, const Matrix3& b);

/// The exact group of at most 120 that has each generator to within the angle `slack`, the identity first.
/// Empty if there is none. Only the generators' axes may be off, and not how far they turn.
std::vector<Matrix3> close_group(std::span<const Matrix3> generators, double slack);

}  // namespace seamline
