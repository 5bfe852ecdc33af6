// The spring-mass model of Wang, Wang, Tang and Yuen, "Reduce the Stretch in Surface Flattening by Finding
// Cutting Paths to the Surface Boundary" (2004), Sec. 4.3. Each edge is a spring whose rest length d is its
// length on the surface, and the energy is the sum of (length - d)^2 / 2.
//
// That energy cannot tell a face from its mirror image, so here a face also resists being crushed.
#pragma once

#include <seamline/geometry/mesh/intrinsic.hpp>
#include "flatten/tools/system.h"

namespace seamline {

/// `x` is a point per vertex. All but the energies need it without a flipped face.
class Springs {
 public:
  /// `twin` is the chart's.
  Springs(const Intrinsic& surface, std::span<const Index> twin);

  /// Infinite if a face is flipped.
  double energy(std::span<const Vec2> x) const;
  /// What rounding alone would leave of it.
  double least_energy() const { return least_energy_; }

  /// The negative gradient of energy().
  std::vector<Vec2> forces(std::span<const Vec2> x) const;
  /// Each once.
  std::span<const Edge> edges() const { return edges_; }
  /// Makes a system on edges() a positive definite stand-in for the Hessian.
  void stiffen(System<Block>& system, std::span<const Vec2> x) const;
  /// A straight step stretches whatever it turns. These forces take that back, to second order.
  std::vector<Vec2> bending_forces(std::span<const Vec2> x, std::span<const Vec2> step) const;

 private:
  struct Face {
    Triangle corners;
    Vec3 rest;
    Vec3 shares;  ///< The face's share of each side's spring: two faces share an inner one.
    double twice_area;
    double weight;  ///< The factor on its resistance.

    Vec2 side(std::span<const Vec2> x, int k) const { return x[corners[(k + 1) % 3]] - x[corners[k]]; }
    double area_share(std::span<const Vec2> x) const;
    /// The gradient of area_share() at each corner.
    std::array<Vec2, 3> growth(std::span<const Vec2> x) const;
    /// Against a change of area_share().
    double firmness(std::span<const Vec2> x) const;
  };

  std::vector<Edge> edges_;
  std::vector<Face> faces_;
  double least_energy_ = 0;
};

/// Eq. 4 with C = 1 and each edge once: the springs without the faces' resistance.
double spring_energy(const Intrinsic& surface, std::span<const Index> twin, std::span<const Vec2> x);

}  // namespace seamline
