// Whether a model is large enough for what is added around its pieces.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline {

/// The longest side of the bounding box.
double size_of(const Mesh& mesh);

/// Throws Refused if the model is too small for the allowance, or for the tabs if there is no allowance.
void require_room(const Mesh& mesh, double allowance, double tabs);

}  // namespace seamline
