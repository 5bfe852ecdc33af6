# seamline_add_plugin(<target> SOURCES <file>... [TYPES <node type>...])
#
# Builds <target>.so, which exports nothing but its entry point. With TYPES it also writes <target>.types
# beside it: the host then loads the library only for graphs that use one of those types.
function(seamline_add_plugin target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;TYPES")
  if(arg_UNPARSED_ARGUMENTS OR NOT arg_SOURCES)
    message(FATAL_ERROR "usage: seamline_add_plugin(<target> SOURCES <file>... [TYPES <node type>...])")
  endif()
  add_library(${target} MODULE ${arg_SOURCES})
  target_link_libraries(${target} PRIVATE Seamline::sdk)
  target_link_options(${target} PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plugin.map")
  set_target_properties(${target} PROPERTIES
    PREFIX "" C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  if(arg_TYPES)
    list(JOIN arg_TYPES "\n" lines)
    file(GENERATE OUTPUT "$<TARGET_FILE_DIR:${target}>/$<TARGET_FILE_BASE_NAME:${target}>.types" CONTENT "${lines}\n")
  endif()
endfunction()
