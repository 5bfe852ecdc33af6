add_library(seamline_geometry STATIC
  matrix3.cpp surface.cpp
  mesh/chart.cpp mesh/defects.cpp mesh/distance.cpp mesh/folds.cpp mesh/holes.cpp mesh/intrinsic.cpp
  mesh/measures.cpp mesh/outlines.cpp mesh/overlap.cpp
  paths/polylines.cpp paths/shortest_paths.cpp
  plane/calipers.cpp plane/polygon.cpp plane/triangulation.cpp
  shape/groups.cpp shape/symmetry.cpp
  solve/cholesky.cpp solve/dense.cpp solve/lbfgs.cpp solve/poisson.cpp solve/sparse.cpp)
add_library(Seamline::geometry ALIAS seamline_geometry)
target_include_directories(seamline_geometry PUBLIC include)
target_link_libraries(seamline_geometry PUBLIC seamline_base PRIVATE Eigen3::Eigen ${CMAKE_DL_LIBS})

add_subdirectory(solve/cholmod)
include(cmake/package.cmake)
