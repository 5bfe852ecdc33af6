// How the material bends at an edge, at true size. Each `side` has a twin.
// A sliver, such as an exporter puts where a vertex lies on an edge, has a normal that the file's rounding
// decides. So the bend is taken between the faces beyond it.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

struct MaterialBend {
  double angle = 0;  ///< As bend_at().
  double fold = 0;   ///< The same, or 0 where there is nothing to fold.
  /// It is the longest side of a sliver, whose other sides lie on the same line and show the same fold.
  bool is_doubled = false;
};

MaterialBend material_bend(const Mesh& mesh, Index side);

/// The same, except beside the narrow strips of a very tight radius. Their own angles add up to the bend,
/// where each would show all of it as a sliver.
MaterialBend crease_bend(const Mesh& mesh, Index side);

}  // namespace seamline
