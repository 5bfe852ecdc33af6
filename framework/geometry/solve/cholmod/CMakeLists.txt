# Both are loaded when a system first needs them: the solver by any program, the kernels only by the command line.
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(SUITESPARSE_CONFIG_LIBRARY suitesparseconfig REQUIRED)
find_library(OPENBLAS_LIBRARY openblas REQUIRED)
add_library(seamline_cholmod MODULE factor.cpp)
add_library(seamline_kernels MODULE kernels.cpp)
set(support ${PROJECT_BINARY_DIR}/${SEAMLINE_PLUGIN_DIR}/support)
foreach(module IN ITEMS seamline_cholmod seamline_kernels)
  target_include_directories(${module} SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
  # OpenBLAS comes early, so that CHOLMOD takes it whichever BLAS is the system's default.
  target_link_libraries(${module} PRIVATE
    -Wl,--push-state,--no-as-needed ${OPENBLAS_LIBRARY} ${CHOLMOD_LIBRARY} -Wl,--pop-state
    ${SUITESPARSE_CONFIG_LIBRARY} seamline_base ${CMAKE_DL_LIBS})
  set_target_properties(${module} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${support} UNITY_BUILD OFF)
  install(TARGETS ${module} DESTINATION ${SEAMLINE_PLUGIN_DIR}/support)
  add_dependencies(seamline_geometry ${module})
endforeach()

target_link_options(seamline_geometry INTERFACE
  $<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:LINKER:--disable-new-dtags,-rpath,${support}>)
