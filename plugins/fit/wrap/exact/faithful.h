// Whether a new surface can stand for the model.
#pragma once

#include <seamline/geometry/mesh/mesh.hpp>

namespace seamline::wrapping {

enum class Flaw { nothing, crosses, shrinks_hole, strays };

/// The faces that pass through another by more than paper is thick, ascending.
std::vector<Index> find_deep_crossings(const Mesh& mesh);

/// The first that `made` has. Crossing faces are none if the `model` has some too. `limit` is a distance.
Flaw find_flaw(const Mesh& made, const Mesh& model, double limit);

}  // namespace seamline::wrapping
