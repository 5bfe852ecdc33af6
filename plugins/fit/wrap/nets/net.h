// Discrete orthogonal geodesic nets (Rabinovich, Hoffmann and Sorkine-Hornung 2018): quad grids in which the
// four angles at each vertex are equal. They sample developable surfaces without fixing the rulings.
#pragma once

#include <seamline/types.hpp>

#include "fit/wrap/shell/rows.h"

namespace seamline::wrapping {

/// Its unit of length is the edge at rest.
struct GeodesicNet {
  int columns = 0;  ///< Columns and rows count vertices, not quads.
  int rows = 0;
  std::vector<Vec3> points;

  Index at(int column, int row) const { return row * columns + column; }
  /// Two to a quad, row by row.
  std::vector<Triangle> triangles() const;
};

/// Three rows at each inner vertex and one at each on the border, which are 0 where its angles are equal.
/// Each residual is shifted by its entry in `shifts`, if there are any.
void add_constraints(const GeodesicNet& net, double weight, std::span<const double> shifts, Rows& rows);
/// E_H
void add_bending(const GeodesicNet& net, double weight, Rows& rows);
/// E_iso: edges of length 1.
void add_isometry(const GeodesicNet& net, double weight, Rows& rows);
/// E_uni-opp: the opposite edges of each quad are equally long.
void add_opposites(const GeodesicNet& net, double weight, Rows& rows);

/// Draws a point of the net to `goal`.
struct Tie {
  Triangle vertices;
  Vec3 weights;
  Vec3 goal;
};

/// E_fit
void add_ties(const GeodesicNet& net, std::span<const Tie> ties, double weight, Rows& rows);

/// The largest residual of a constraint.
double violation(const GeodesicNet& net);

/// The paper's 6, 1 and 1.5 hold for units that it does not give. These follow a cylinder to 0.01 of an edge.
struct NetWeights {
  double bending = 0.1;
  double isometry = 100;
  double opposites = 0;
  double fit = 10;
};

/// Equality-constrained SQP. The constraints' Jacobian loses rank on a flat net, so the system is
/// regularised, which also makes it positive definite. The multipliers last from one call to the next.
class NetSolver {
 public:
  /// Takes at most `steps`, and fewer once the net is at rest.
  void optimize(GeodesicNet& net, std::span<const Tie> ties, const NetWeights& weights, int steps);
  /// Moves the net onto its constraints by the least change.
  static void enforce(GeodesicNet& net);

 private:
  GaussNewton solver_;
  std::vector<double> shifts_;  ///< The multipliers times the regularisation.
};

}  // namespace seamline::wrapping
