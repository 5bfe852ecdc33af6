// Seamless cone maps (Sec. 6.4).
#pragma once

#include "flatten/bff/conformal_disk.h"

namespace seamline {

/// The boundary vertices that were one vertex inside the surface before it was cut.
struct GluedVertex {
  std::vector<std::size_t> copies;
  double defect = 0;  ///< Wanted: a full turn less its angle.
};

/// The scales that agree across the seams, give each glued vertex its angle, and are 0 on the rest of the
/// boundary. If there is no rest, the defects must sum to the surface's curvature.
///
/// The paper solves for them on the uncut mesh. The same equations, reduced to the cut's vertices, need
/// no second factorization: conjugate gradients solve them, with the Neumann solve as preconditioner.
std::vector<double> seamless_scales(const ConformalDisk& disk, std::span<const GluedVertex> glued);

}  // namespace seamline
