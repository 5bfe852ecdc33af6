add_library(seamline_geometry STATIC
  chart.cpp defects.cpp distance.cpp holes.cpp intrinsic.cpp measures.cpp overlap.cpp polygon.cpp
  triangulation.cpp)
target_link_libraries(seamline_geometry PUBLIC seamline_base)

# Apart, so that only the plugins that solve systems load CHOLMOD and BLAS.
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(BLAS_LIBRARY NAMES blas openblas REQUIRED)
add_library(seamline_solvers STATIC cholesky.cpp dense.cpp poisson.cpp)
target_include_directories(seamline_solvers SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
target_link_libraries(seamline_solvers
  PUBLIC seamline_geometry PRIVATE ${CHOLMOD_LIBRARY} ${BLAS_LIBRARY} Eigen3::Eigen ${CMAKE_DL_LIBS})
