# Loaded when a system first needs it.
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(SUITESPARSE_CONFIG_LIBRARY suitesparseconfig REQUIRED)
find_library(OPENBLAS_LIBRARY openblas REQUIRED)
add_library(seamline_cholmod MODULE factor.cpp kernels.cpp)
target_include_directories(seamline_cholmod PRIVATE ../../include)
target_include_directories(seamline_cholmod SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
# OpenBLAS comes early, which spares each of its many symbols a search through the other libraries.
target_link_libraries(seamline_cholmod PRIVATE
  -Wl,--push-state,--no-as-needed ${OPENBLAS_LIBRARY} -Wl,--pop-state
  ${CHOLMOD_LIBRARY} ${SUITESPARSE_CONFIG_LIBRARY} seamline_base ${CMAKE_DL_LIBS})
set(support ${PROJECT_BINARY_DIR}/${SEAMLINE_PLUGIN_DIR}/support)
set_target_properties(seamline_cholmod PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${support})
install(TARGETS seamline_cholmod DESTINATION ${SEAMLINE_PLUGIN_DIR}/support)

target_link_options(seamline_geometry INTERFACE
  $<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:LINKER:--disable-new-dtags,-rpath,${support}>)
add_dependencies(seamline_geometry seamline_cholmod)
