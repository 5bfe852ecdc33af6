// The faces and materials of COLLADA files.
#pragma once

#include <functional>

#include "io/scene/collada/file.h"
#include "io/scene/scene.h"

namespace seamline {

struct ColladaMesh {
  Xml mesh;
  Xml instance;  ///< Binds its materials.
};

/// Gives the scene's shapes their faces, one shape for each mesh. They have their positions already.
/// `load_image` gets an <image>.
void read_collada_faces(const ColladaFile& file, const std::vector<ColladaMesh>& meshes, Scene& scene,
                        const std::string& path, const std::function<Index(const Xml&)>& load_image);

}  // namespace seamline
