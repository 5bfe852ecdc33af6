// Rectifying developables: quick stand-ins for the nets, by which geodesics are chosen (Sec. 3.2.2).
#pragma once

#include "fit/wrap/nets/geodesic.h"

namespace seamline::wrapping {

/// The two ends of each ruling, right then left, in the order of the spine. Rulings run along the Darboux
/// vector, at most `reach` to each side, and end at the curve of regression. Very short ones are left out.
std::vector<std::array<Vec3, 2>> rulings_of(const Spine& spine, double reach);

/// A face, and how far something is from it.
struct Gap {
  Index face;
  double distance;
};

/// The faces within `limit` of the geodesic's rectifying developable that hang together with the geodesic.
std::vector<Gap> covered_by(const Shell& shell, const Geodesic& geodesic, double reach, double limit);

}  // namespace seamline::wrapping
