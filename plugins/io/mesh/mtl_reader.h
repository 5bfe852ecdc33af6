#pragma once

#include "io/import/polygon_mesh.h"

namespace seamline {

/// Gives the mesh's materials, which have only names so far, their colours and images from the `libraries`
/// that the OBJ file at `path` names. All faults are warnings.
void load_materials(PolygonMesh& mesh, const std::vector<std::string>& libraries, const std::string& path);

}  // namespace seamline
