#pragma once

#include "fit/wrap/shell/shell.h"

namespace seamline::wrapping {

/// Per vertex: about the logarithm of the factor by which a conformal map of its patch would shrink it. That
/// is 0 on a developable patch, whatever its single defects, 0.69 on a hemisphere, and without bound at the
/// end of a long limb.
std::vector<double> cap_depths(const Shell& shell);

/// The largest absolute depth, and a face there.
std::pair<double, Index> deepest(const Shell& shell);

/// The end of a limb, all inside one patch. It would shrink away.
struct Cap {
  Cut cut;      ///< Along the limb, between its flatter sides.
  double bulk;  ///< The integral of the depth.
};

/// The bulkiest first.
std::vector<Cap> find_caps(const Shell& shell);
double bulk_of(std::span<const Cap> caps);

/// Through the middle of these faces, between the two sides that most of them look to. It holds `axis`, a
/// unit vector or 0.
Cut halving_cut(const Mesh& mesh, std::span<const Index> faces, const Vec3& axis);

}  // namespace seamline::wrapping
