// The non-linear projection of the mesh onto the nets (Sec. 3.3).
#pragma once

#include <functional>

#include "fit/wrap/nets/net.h"
#include "fit/wrap/shell/target.h"

namespace seamline::wrapping {

/// E_L: the combinatorial Laplacian at each vertex inside a patch.
void add_laplacians(const Shell& shell, const Stars& stars, double weight, Rows& rows);
/// E_S: the same along the outlines, but for their corners.
void add_outline_laplacians(const Shell& shell, const Stars& stars, double weight, Rows& rows);
/// E_stitch: the distances between the copies of a vertex.
void add_stitches(const Apart& apart, double weight, Rows& rows);

struct ProjectionOptions {
  double reach;           ///< A vertex that is further from its net is drawn to where it was.
  int rounds = 4;         ///< The weights on defects and stitches grow with each.
  int welded_rounds = 0;  ///< Further ones, in which the copies of a vertex are one.
  double smoothing = 1;   ///< A factor on both Laplacians.
  std::function<void()> poll = [] {};
};

/// Moves the vertices of `shell`, which lies on the target. `net_of` is per face, and may be `none`.
void project_onto_nets(Shell& shell, const Target& target, std::span<const GeodesicNet> nets,
                       std::span<const Index> net_of, const ProjectionOptions& options);

}  // namespace seamline::wrapping
