find_path(OPENMESH_INCLUDE_DIR OpenMesh/Core/Mesh/TriConnectivity.hh REQUIRED)
find_library(OPENMESH_LIBRARY OpenMeshCore REQUIRED)
built_in_plugin(prepare-resample TYPES prepare.remesh prepare.simplify prepare.subdivide
  SOURCES carry.cpp fit.cpp isotropic.cpp lines.cpp original.cpp planes.cpp simplify.cpp sizing.cpp subdivide.cpp
    texture.cpp work_mesh.cpp
  LIBRARIES ${OPENMESH_LIBRARY})
target_include_directories(prepare-resample_core SYSTEM PRIVATE ${OPENMESH_INCLUDE_DIR})
