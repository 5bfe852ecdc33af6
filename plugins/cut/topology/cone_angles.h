// The angles for a set of cones that make a conformal map's scale most even.
//
// The log scale factor is linear in them: u = u0 + sum of defect_c * g_c, where g_c is the Green's
// function of cone c. The energy log(mean exp(2u)) + log(mean exp(-2u)) is convex, and for a conformal
// map it is 2 log(distortion / 4). Unlike the variance of u, it does not write off a thin limb that
// shrinks to nothing.
#pragma once

#include <memory>
#include <optional>
#include <seamline/types.hpp>
#include <vector>

namespace seamline {

struct PlacedCone {
  Index vertex = none;
  double defect = 0;
  double low = 0;
  double high = 0;
  std::shared_ptr<const std::vector<float>> green;  ///< Any angles make a valid map, so floats will do.
};

struct ConeSet {
  std::vector<PlacedCone> cones;
  std::vector<double> scale;  ///< u
  double energy = 0;
};

struct AngleProblem {
  std::vector<double> bare_scale;  ///< u0
  std::vector<double> areas;       ///< They sum to 1.
  std::optional<double> total;     ///< What the defects must sum to.

  /// A few steps of Newton's method from the given defects. The total always holds: where the bounds do
  /// not allow it, they give way.
  ConeSet optimise(std::vector<PlacedCone> cones) const;

  /// The energy's derivative by u at each vertex.
  std::vector<double> sensitivity(const std::vector<double>& scale) const;
};

}  // namespace seamline
