// Where a further cut relieves most strain.
//
// A layout is strained most along its outline and at the tips of its cuts, but the cause lies inside: the
// curvature that no cut is near. The log scale factor u of the conformal map that keeps the boundary's
// lengths shows it. It solves L u = angle defect, is 0 on the boundary, and peaks where a path should start.
#pragma once

#include <optional>

#include <seamline/geometry/solve/cholesky.hpp>
#include "cut/darts/paths.h"

namespace seamline {

class Relief {
 public:
  /// No part of `paths` may be closed.
  explicit Relief(CuttingPaths& paths);

  /// Cuts from the highest peaks of |u|, if it is above `level` on more than this share of the area. Returns
  /// whether it did. It costs a small part of a flattening.
  bool cut_highest_peaks(double level, double share);

  /// Cuts from the peaks that are to blame for the most, until they account for `wanted` of the `blame`,
  /// which is given per face.
  void cut_blamed_peaks(std::span<const double> blame, double wanted);

 private:
  /// |u| for the cuts so far.
  std::vector<double> heights();
  /// In this order, but for those to which an earlier one's path has come much nearer.
  void cut_from(std::span<const Index> peaks);

  CuttingPaths& paths_;
  SymmetricMatrix laplacian_;
  std::vector<double> defects_;
  std::vector<double> areas_;
  std::optional<Cholesky> factor_;
};

}  // namespace seamline
