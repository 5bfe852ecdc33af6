find_library(XXHASH_LIBRARY xxhash REQUIRED)
add_library(seamline_runtime STATIC
  activity.cpp branches.cpp builds.cpp cache.cpp delivery.cpp details.cpp digest.cpp drawing_rules.cpp elf_file.cpp
  host_table.cpp library.cpp machine.cpp misses.cpp node_call.cpp node_run.cpp output_folder.cpp pending_file.cpp registry.cpp
  remesh.cpp report.cpp runner.cpp shared_folder.cpp solver.cpp stamp.cpp standard_arrays.cpp stored_report.cpp
  surface.cpp)
target_link_libraries(seamline_runtime
  PUBLIC seamline_graph PRIVATE TBB::tbb nlohmann_json::nlohmann_json ${XXHASH_LIBRARY} ${CMAKE_DL_LIBS})
