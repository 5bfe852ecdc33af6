// The materials of COLLADA files, and their images.
#pragma once

#include "io/scene/collada/file.h"
#include "io/scene/zip.h"

namespace seamline {

class ColladaMaterials {
 public:
  /// If the file lies in an archive, its images are first sought beside its `entry`.
  ColladaMaterials(const ColladaFile& file, Scene& scene, const Zip* archive, const std::string& entry)
      : file_(file), scene_(scene), archive_(archive), folder_(entry.substr(0, entry.rfind('/') + 1)) {}

  /// The look that an instance of a mesh gives to one of its primitives. Adds its material to the scene,
  /// once.
  Look look(const Xml& instance, const Xml& primitive);

 private:
  Look add(const Xml& material, const Xml& effect);
  Index load(const Xml& image);

  const ColladaFile& file_;
  Scene& scene_;
  const Zip* archive_;
  std::string folder_;  ///< Within the archive.
  std::map<Xml, Look> looks_;
  std::map<Xml, Index> images_;
};

}  // namespace seamline
