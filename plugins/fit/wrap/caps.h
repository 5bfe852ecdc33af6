#pragma once

#include "fit/wrap/shell.h"

namespace seamline::wrapping {

/// Where a patch is furthest from lying flat.
struct Cap {
  Cut cut{};  ///< Along the limb, between its flatter sides.
  /// About the logarithm of the factor by which a conformal map would shrink it there: 0.69 on a hemisphere,
  /// and without bound at the end of a long limb.
  double depth = 0;
};

Cap deepest_cap(const Shell& shell);

/// Through the middle of these faces, between the two sides that most of them look to. It holds `axis`, a
/// unit vector or 0.
Cut halving_cut(const Mesh& mesh, std::span<const Index> faces, const Vec3& axis);

}  // namespace seamline::wrapping
