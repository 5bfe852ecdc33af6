// The core of Sawhney and Crane, "Boundary First Flattening" (2017), Sec. 4 and 5.
//
// Here        In the paper
// scales      u, the log of flat length over surface length, at boundary vertices
// turning     k~, the exterior angles of the flat boundary
// lengths     l for the surface; l* as wanted, and l~ once the curve is closed
//
// Boundary edge i runs from boundary vertex i to the next, with the surface on its left. All follows from
// L u = new curvature - old curvature, with the positive semidefinite L. That fixes the signs, which the
// paper's Eq. 8-11 and its Algorithms 1 and 6 have the other way round.
#pragma once

#include <seamline/geometry/mesh/intrinsic.hpp>
#include <seamline/geometry/solve/poisson.hpp>

namespace seamline {

enum class Extension {
  holomorphic,  ///< y is the conjugate of x: the least angle error, but the boundary moves a little.
  harmonic,     ///< Both coordinates keep their boundary values.
};

/// A disk with its Laplacian factorized. Boundary data then costs no sparse solve, and extend() costs one
/// back-substitution. It may be used from several threads at once.
class ConformalDisk {
 public:
  /// `lengths` are those of the boundary edges.
  ConformalDisk(Intrinsic surface, const std::vector<Index>& boundary, std::vector<double> lengths,
                BoundaryOperator::Method method = BoundaryOperator::Method::automatic);

  std::size_t size() const { return lengths_.size(); }
  const std::vector<double>& lengths() const { return lengths_; }
  const BoundaryOperator& boundary_operator() const { return *operator_; }

  /// The turning for scales of 0: the map with the least area distortion (Sec. 6.1).
  const std::vector<double>& automatic_turning() const { return automatic_; }
  std::vector<double> turning_for(std::span<const double> scales) const;
  /// `turning` sums to a full turn. The scales have mean 0.
  std::vector<double> scales_for(std::span<const double> turning) const;
  std::vector<double> lengths_for(std::span<const double> scales) const;

  /// The map on all vertices.
  std::vector<Vec2> extend(std::vector<Vec2> curve, Extension extension) const;

 private:
  std::vector<double> lengths_;
  std::vector<double> automatic_;
  std::unique_ptr<BoundaryOperator> operator_;
};

}  // namespace seamline
