add_library(seamline_runtime STATIC
  branches.cpp host_table.cpp library.cpp node_run.cpp output_folder.cpp registry.cpp remesh.cpp report.cpp runner.cpp
  standard_arrays.cpp surface.cpp)
target_link_libraries(seamline_runtime PUBLIC seamline_graph PRIVATE TBB::tbb nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
