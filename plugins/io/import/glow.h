// Paper gives off no light, so what a material emits is printed as a part of its colour.
#pragma once

#include "io/import/polygon_mesh.h"

namespace seamline {

/// Whether it is as good as black, as exporters make the colour of a material that only glows.
bool is_black(const Colour& colour);

/// Adds each material's glow to its colour, or warns that one image cannot hold both.
void add_glow_to_colours(PolygonMesh& mesh, const std::string& path);

}  // namespace seamline
