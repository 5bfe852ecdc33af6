# Gives the targets Seamline::sdk and Seamline::seamline, and seamline_add_plugin(). All is found relative to this file.
if(NOT TARGET Seamline::sdk)
  file(REAL_PATH "${CMAKE_CURRENT_LIST_DIR}" seamline_prefix)  # /lib may be a link to /usr/lib.
  get_filename_component(seamline_prefix "${seamline_prefix}/../../.." ABSOLUTE)
  add_library(Seamline::sdk INTERFACE IMPORTED)
  set_target_properties(Seamline::sdk PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${seamline_prefix}/include" INTERFACE_COMPILE_FEATURES cxx_std_20)
  add_executable(Seamline::seamline IMPORTED)
  set_target_properties(Seamline::seamline PROPERTIES IMPORTED_LOCATION "${seamline_prefix}/bin/seamline")
  unset(seamline_prefix)
endif()
include("${CMAKE_CURRENT_LIST_DIR}/SeamlinePlugin.cmake")
