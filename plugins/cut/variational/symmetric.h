// Keeps level sets symmetric. The triangles need not be.
#pragma once

#include <seamline/geometry/shape/symmetry.hpp>
#include "cut/variational/domain.h"
#include "cut/variational/levels.h"

namespace seamline::variational {

class Symmetrizer {
 public:
  /// `group` has the identity first, or is empty.
  Symmetrizer(const Domain& domain, std::span<const Motion> group);

  explicit operator bool() const { return order_ > 1; }

  /// Copies one sector of the surface to all the others.
  void replicate(Levels& levels) const;
  /// Gives each vertex the mean over its images.
  void average(std::span<double> values) const;
  /// Makes the change from `before` symmetric, and takes away this share of the asymmetry that was there.
  /// Images that are no vertices blur the values, which would shorten the cut if each small step did it in
  /// full.
  void restrain(std::span<const double> before, double share, std::span<double> values) const;

 private:
  const Domain& domain_;
  std::size_t order_;
  std::vector<Foot> images_;   ///< Those of each vertex, one after another.
  std::vector<Foot> leading_;  ///< Per vertex: its image in the one sector.
};

}  // namespace seamline::variational
