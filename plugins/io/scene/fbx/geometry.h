// The vertices, polygons and lines of an FBX geometry. Faults are thrown as Refused.
#pragma once

#include "io/scene/fbx/materials.h"

namespace seamline {

/// `slots` are the materials of the model that has the geometry.
Shape read_fbx_mesh(const FbxRecord& geometry, const FbxRecords& slots, FbxMaterials& materials,
                    Scene& scene);
Shape read_fbx_lines(const FbxRecord& geometry);

std::vector<Vec3> points_in(const FbxRecord& record);
Index checked_vertex(double index, const PolygonMesh& mesh, const FbxRecord& owner);

}  // namespace seamline
