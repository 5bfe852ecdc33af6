seamline_add_plugin(probe SOURCES crashes.cpp faults.cpp later_work.cpp marks.cpp services.cpp)
seamline_add_plugin(plain_c SOURCES plain_c.c)
set_target_properties(plain_c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
set_target_properties(probe plain_c PROPERTIES LIBRARY_OUTPUT_DIRECTORY good)

# Real libraries, each with one fault.
foreach(fault IN ITEMS NO_ENTRY NEXT_MAJOR REPEATS_OWN REPEATS_BUILT_IN BAD_DEFAULT WRONG_KIND NEEDS_SYMBOL
    CRASHES)
  string(TOLOWER ${fault} name)
  add_library(${name} MODULE broken.c)
  target_link_libraries(${name} PRIVATE Seamline::sdk)
  target_compile_definitions(${name} PRIVATE FAULT=${fault})
  set_target_properties(${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY broken)
endforeach()
