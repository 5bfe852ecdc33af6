add_executable(seamline
  allocation.cpp command_line.cpp console.cpp describe.cpp interrupt.cpp main.cpp run.cpp workspace.cpp)
target_compile_definitions(seamline PRIVATE SEAMLINE_VERSION="${PROJECT_VERSION}")
target_link_libraries(seamline PRIVATE seamline_runtime CLI11::CLI11 Threads::Threads)
set_target_properties(seamline PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# Parsing a command line is not worth the compiler's time.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O1)
install(TARGETS seamline DESTINATION bin)
