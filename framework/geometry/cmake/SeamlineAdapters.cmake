# Seamline::eigen and Seamline::openmesh: the geometry library together with that package, if it is installed.
find_path(SEAMLINE_EIGEN_INCLUDE_DIR Eigen/Core PATH_SUFFIXES eigen3)
if(SEAMLINE_EIGEN_INCLUDE_DIR AND NOT TARGET Seamline::eigen)
  add_library(Seamline::eigen INTERFACE IMPORTED)
  target_include_directories(Seamline::eigen INTERFACE "${SEAMLINE_EIGEN_INCLUDE_DIR}")
  target_link_libraries(Seamline::eigen INTERFACE Seamline::geometry)
endif()

find_path(SEAMLINE_OPENMESH_INCLUDE_DIR OpenMesh/Core/Mesh/TriMesh_ArrayKernelT.hh)
find_library(SEAMLINE_OPENMESH_CORE OpenMeshCore)
find_library(SEAMLINE_OPENMESH_TOOLS OpenMeshTools)
if(SEAMLINE_OPENMESH_INCLUDE_DIR AND SEAMLINE_OPENMESH_CORE AND SEAMLINE_OPENMESH_TOOLS
    AND NOT TARGET Seamline::openmesh)
  add_library(Seamline::openmesh INTERFACE IMPORTED)
  target_include_directories(Seamline::openmesh INTERFACE "${SEAMLINE_OPENMESH_INCLUDE_DIR}")
  target_link_libraries(Seamline::openmesh INTERFACE
    Seamline::geometry "${SEAMLINE_OPENMESH_TOOLS}" "${SEAMLINE_OPENMESH_CORE}")
endif()
