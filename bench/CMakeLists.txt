find_package(benchmark REQUIRED)
add_executable(seamline_bench edits.cpp)
target_link_libraries(seamline_bench PRIVATE flatten-bff_core read-mesh_core seamline_shapes benchmark::benchmark)
set_target_properties(seamline_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)

add_executable(seamline_bench_darts darts.cpp)
target_link_libraries(seamline_bench_darts PRIVATE cut-darts_core read-mesh_core seamline_shapes benchmark::benchmark)
set_target_properties(seamline_bench_darts PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)

add_executable(seamline_bench_variational variational.cpp)
target_link_libraries(seamline_bench_variational PRIVATE cut-variational_core seamline_shapes TBB::tbb benchmark::benchmark)
set_target_properties(seamline_bench_variational PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
