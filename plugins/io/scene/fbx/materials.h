// The materials of FBX files, and their images.
#pragma once

#include "io/scene/fbx/objects.h"
#include "io/scene/scene.h"

namespace seamline {

class FbxMaterials {
 public:
  FbxMaterials(const FbxObjects& objects, Scene& scene);

  /// Adds the material to the scene, once.
  const Look& look(const FbxRecord& material);

 private:
  Colour colour_of(const FbxRecord& material) const;
  FbxRecords textures_of(const FbxRecord& material) const;
  ImagePlacement placement_of(const FbxRecord& texture) const;
  Index image_of(const FbxRecord& texture);

  const FbxObjects& objects_;
  Scene& scene_;
  std::map<const FbxRecord*, std::string> embedded_;  ///< The image files of the videos that hold one.
  std::map<const FbxRecord*, Index> images_;          ///< Those of them that the scene has taken.
  std::map<const FbxRecord*, Look> looks_;
};

}  // namespace seamline
