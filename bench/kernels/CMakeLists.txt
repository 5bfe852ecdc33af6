find_package(benchmark REQUIRED)
add_compile_options(-O1)  # The kernels themselves come from the product's libraries.

add_executable(seamline_bench
  darts.cpp edits.cpp geometry.cpp main.cpp nesting.cpp parsing.cpp systems.cpp variational.cpp)
set_source_files_properties(systems.cpp PROPERTIES COMPILE_OPTIONS -O3)  # Eigen is compiled here.
target_link_libraries(seamline_bench PRIVATE
  cut-darts_core cut-variational_core flatten-bff_core layout-nest_core read-mesh_core seamline_shapes TBB::tbb
  seamline_flatten_tools Seamline::eigen benchmark::benchmark)
set_target_properties(seamline_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
