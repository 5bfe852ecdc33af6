// The faces of COLLADA's meshes, with what their corners have.
#pragma once

#include "io/scene/collada/materials.h"

namespace seamline {

/// Gives the shape, which has its positions already, the faces of a <mesh>. `instance` binds their materials.
void read_collada_faces(const ColladaFile& file, const Xml& mesh, const Xml& instance,
                        ColladaMaterials& materials, Shape& shape, Scene& scene);

}  // namespace seamline
