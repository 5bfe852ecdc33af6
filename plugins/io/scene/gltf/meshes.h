// The meshes of glTF 1 and 2.
#pragma once

#include "io/gltf/gltf_file.h"
#include "io/scene/scene.h"

namespace seamline {

struct GltfMesh {
  Json mesh;
  Json weights;  ///< The weights of its morph targets.
};

/// Fills the scene's shapes, one for each mesh. They have their joints already.
void read_gltf_meshes(GltfFile& file, const std::vector<GltfMesh>& meshes, Scene& scene);

}  // namespace seamline
