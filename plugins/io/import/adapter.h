// From a reader's result to a surface.
#pragma once

#include "common/adapter.h"
#include "io/import/polygon_mesh.h"

namespace seamline {

/// The parameters path, units, size, up and verbatim, and the output.
void declare_reader(Declaration& d);

/// Scales and triangulates the mesh, sets the standard arrays, and reports what it found.
Surface import_surface(PolygonMesh mesh, const Context& context);

}  // namespace seamline
