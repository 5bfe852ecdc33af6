# Without SEAMLINE_FUZZ these are only compiled, which keeps them in step with the code.
function(fuzzer name)
  if(SEAMLINE_FUZZ)
    add_executable(${name} ${name}.cpp)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT ${name}.cpp)
  endif()
  target_include_directories(${name} PRIVATE ..)
  target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()

fuzzer(mesh_fuzzer read-mesh_core prepare-mend_core)
fuzzer(graph_fuzzer seamline_graph prepare-seams_core)
