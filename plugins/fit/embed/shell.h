// The energy of a thin shell whose faces want given shapes.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include <seamline/geometry/solve/sparse.hpp>

namespace seamline {

/// Positions are x, y and z of one vertex after another. The energy is an area, and the sum of:
///
///   stretching  per face: its flat area times (s - 1)^2, for both principal stretches s
///   bending     per edge that is no seam: `bending` times (flat length times change of its fold)^2
///   holding     per vertex: a weak spring to where it started, which also fixes the rigid motions
class Shell {
 public:
  /// `lengths` are per face and side, and give each face some area. Every vertex of `start` is used, and its
  /// `twin` is `none` at the seams.
  Shell(const Mesh& start, std::span<const Vec3> lengths);

  const std::vector<double>& start() const { return start_; }
  double area() const { return area_; }

  /// From now on the folds of bumps that the flat faces lack want to open, and `x` is the start. It is held
  /// firmly enough against `bending` that only what spans a few edges gives way.
  void iron(std::span<const double> x, double bending);

  double energy(std::span<const double> x, double bending, std::vector<double>& gradient) const;

  /// The Hessian without the terms that can be negative: those of compression, and of the folds' curvature.
  /// It is positive definite, and always has the same pattern.
  SymmetricMatrix stiffness(std::span<const double> x, double bending) const;

 private:
  struct Face {
    Triangle vertices;
    std::array<Vec2, 3> slopes;  ///< The gradients of its corners' hat functions, in the plane.
    double area;
  };
  struct Hinge {
    std::array<Index, 4> vertices;  ///< The edge's ends, then the tips on its left and right.
    double fold;
    double weight;
  };

  std::vector<double> start_;
  std::vector<Face> faces_;
  std::vector<Hinge> hinges_;
  std::vector<double> holds_;
  std::vector<bool> on_outline_;
  double area_ = 0;
  SymmetricMatrix pattern_;
};

inline Vec3 point_of(std::span<const double> x, Index vertex) {
  return {x[3 * vertex], x[3 * vertex + 1], x[3 * vertex + 2]};
}

}  // namespace seamline
