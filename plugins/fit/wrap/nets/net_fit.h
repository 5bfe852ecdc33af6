// Wraps one net around the surface, starting from a geodesic (Sec. 3.1).
#pragma once

#include "fit/wrap/nets/geodesic.h"
#include "fit/wrap/nets/net.h"
#include "fit/wrap/shell/target.h"

namespace seamline::wrapping {

/// A flat net whose middle row lies along the straightened spine, with `half` rows to each side.
GeodesicNet flat_net(const Spine& spine, int half);

/// The curve-constraining flow: bends the middle row onto the spine, through curves of growing curvature and
/// torsion.
void flow_onto(const Spine& spine, GeodesicNet& net, NetSolver& solver);

struct NetOptions {
  double edge;      ///< About the net's edge at rest.
  double reach;     ///< About half its width.
  double distance;  ///< Samples that are further from the net are outliers. It is doubled for stretching.
};

/// The flow, then soft constraints that grow outwards, then stretching. The net is in the samples' units.
GeodesicNet fit_net(const Geodesic& geodesic, std::span<const Sample> samples, const NetOptions& options);

}  // namespace seamline::wrapping
