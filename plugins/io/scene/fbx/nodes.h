// Where the models of an FBX file are.
#pragma once

#include "io/scene/fbx/objects.h"
#include "io/scene/scene.h"

namespace seamline {

/// A child need not inherit all of its parent's transform, so each model becomes a child of the scene's root.
class FbxNodes {
 public:
  FbxNodes(const FbxObjects& objects, Scene& scene) : objects_(objects), scene_(scene) {}

  /// `none` if the model is not in the scene.
  Index node(const FbxRecord& model) { return pose(model, 0).node; }
  /// What applies to the model's geometry, but not to its children.
  Transform geometric(const FbxRecord& model) const;

 private:
  struct Pose {
    Index node = 0;
    Transform whole;
    Transform unscaled;  ///< `whole` is this after `scale`.
    Vec3 scale{1, 1, 1};
    Vec3 inherited{1, 1, 1};  ///< The factor in `scale` that is not the model's own.
    bool open = false;
  };

  const Pose& pose(const FbxRecord& model, std::size_t depth);
  Pose below(const Pose& parent, const FbxRecord& model) const;

  const FbxObjects& objects_;
  Scene& scene_;
  std::map<const FbxRecord*, Pose> poses_;
};

}  // namespace seamline
