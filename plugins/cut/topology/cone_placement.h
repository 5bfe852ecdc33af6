// Chooses cones that make a conformal map's scale as even as possible.
//
// Like Ben-Chen, Gotsman and Bunin, "Conformal Flattening by Curvature Prescription and Metric Scaling"
// (2008), it adds one cone at a time where the log scale factor u is extreme. Unlike them it gives the
// cones the angles that minimise the strain (cone_angles.h), also tries the vertex where the strain
// falls fastest, and finally looks for a better place for each cone.
#pragma once

#include <functional>

#include <seamline/geometry/mesh/intrinsic.hpp>

namespace seamline {

struct Cone {
  Index vertex;
  double defect;  ///< A full turn less its angle.
};

/// A connected surface without holes.
struct ConeProblem {
  Intrinsic surface;
  std::size_t real_faces = 0;   ///< The others only fill holes.
  std::vector<Index> boundary;  ///< Where u = 0. Empty if the surface is closed.
  std::vector<bool> allowed;    ///< Per vertex.
};

struct ConeOptions {
  std::size_t count = 8;  ///< At most.
  bool saddles = false;   ///< Allow negative defects even where the topology does not call for them.
  /// Is told the share that is done. If it returns true, the search ends as soon as it has enough cones.
  std::function<bool(double)> should_stop;
};

/// The fewest cones that can carry the curvature of a closed surface.
std::size_t fewest_cones(std::size_t genus);

/// On a closed surface the defects sum to its curvature. Some may be 0.
std::vector<Cone> place_cones(const ConeProblem& problem, const ConeOptions& options);

}  // namespace seamline
