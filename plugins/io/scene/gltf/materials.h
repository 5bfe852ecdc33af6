// The materials of glTF 1 and 2.
#pragma once

#include "io/gltf/gltf_file.h"
#include "io/scene/scene.h"

namespace seamline {

class GltfMaterials {
 public:
  GltfMaterials(GltfFile& file, Scene& scene) : file_(file), scene_(scene) {}

  /// Adds the material to the scene, once. The id may be absent.
  Look look(const Json& id);

 private:
  Index texture(const Json& id, Look& look);
  Index load(const Json& image);

  GltfFile& file_;
  Scene& scene_;
  std::map<std::string, Look> looks_;
  std::map<std::string, Index> images_;
};

}  // namespace seamline
