add_library(seamline_geometry STATIC
  chart.cpp defects.cpp distance.cpp holes.cpp intrinsic.cpp measures.cpp overlap.cpp polygon.cpp
  triangulation.cpp)
target_link_libraries(seamline_geometry PUBLIC seamline_base)

# Apart, so that only the plugins that solve systems load CHOLMOD and OpenBLAS.
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(SUITESPARSE_CONFIG_LIBRARY suitesparseconfig REQUIRED)
find_library(OPENBLAS_LIBRARY openblas REQUIRED)

add_library(seamline_kernels SHARED kernels.cpp)
target_link_libraries(seamline_kernels PRIVATE seamline_base ${OPENBLAS_LIBRARY} ${CMAKE_DL_LIBS})
set_target_properties(seamline_kernels PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${SEAMLINE_PLUGIN_DIR}/support)
install(TARGETS seamline_kernels DESTINATION ${SEAMLINE_PLUGIN_DIR}/support)

add_library(seamline_solvers STATIC cholesky.cpp dense.cpp poisson.cpp)
target_include_directories(seamline_solvers SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
# The order is that of symbol look-up: the kernels come before CHOLMOD, to take its calls, and OpenBLAS
# early, which spares each of its 15,000 symbols a search through the other libraries.
target_link_libraries(seamline_solvers
  PUBLIC seamline_geometry
  PRIVATE -Wl,--push-state,--no-as-needed seamline_kernels ${OPENBLAS_LIBRARY} -Wl,--pop-state
          ${CHOLMOD_LIBRARY} ${SUITESPARSE_CONFIG_LIBRARY} Eigen3::Eigen ${CMAKE_DL_LIBS})
