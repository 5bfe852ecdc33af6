// How the material bends at an edge, at true size. Each `side` has a twin.
// A sliver, such as an exporter puts where a vertex lies on an edge, has a normal that the
// file's rounding decides. So the bend is taken between the faces beyond it.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>
#include "layout/sheets/drawing.h"

namespace seamline {

/// As bend_at().
double material_bend(const Mesh& mesh, Index side);

/// A mountain, a valley, or a mark where there is nothing to fold.
Role material_fold(const Mesh& mesh, Index side);

/// Whether it is the longest side of a sliver, whose other sides lie on the same line and show the same fold.
bool is_back_of_sliver(const Mesh& mesh, Index side);

}  // namespace seamline
