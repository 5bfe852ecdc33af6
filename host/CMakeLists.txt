add_executable(seamline
  allocation.cpp amounts.cpp command_line.cpp console.cpp crash.cpp describe.cpp main.cpp new_plugin.cpp run.cpp
  schema_json.cpp watch.cpp workspace.cpp
  batch/batch.cpp batch/child.cpp batch/inputs.cpp batch/job.cpp batch/pool.cpp batch/summary.cpp)
target_include_directories(seamline PRIVATE .)
target_compile_definitions(seamline PRIVATE SEAMLINE_VERSION="${PROJECT_VERSION}")
target_link_libraries(seamline PRIVATE
  seamline_runtime CLI11::CLI11 nlohmann_json::nlohmann_json TBB::tbb Threads::Threads ${CMAKE_DL_LIBS})
set_target_properties(seamline PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
target_compile_options(seamline PRIVATE $<$<CONFIG:Release>:-O1>)  # More is not worth the compiler's time.
# Once they are inlined, GCC takes its new and delete for a mismatch.
set_source_files_properties(allocation.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
install(TARGETS seamline DESTINATION bin)
install(FILES seamline.1 DESTINATION share/man/man1)
install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME seamline)

file(GLOB templates RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS templates/*)
foreach(template IN LISTS templates)
  configure_file(${template} ${PROJECT_BINARY_DIR}/${SEAMLINE_DATA_DIR}/${template} COPYONLY)
endforeach()
