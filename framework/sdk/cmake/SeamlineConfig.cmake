# Gives seamline_add_plugin() and the targets Seamline::sdk, Seamline::geometry and Seamline::seamline. Where Eigen or
# OpenMesh is installed, it also gives Seamline::eigen or Seamline::openmesh, which can be asked for as components.
# All is found relative to this file.
if(NOT TARGET Seamline::sdk)
  file(REAL_PATH "${CMAKE_CURRENT_LIST_DIR}" seamline_prefix)  # /lib may be a link to /usr/lib.
  get_filename_component(seamline_prefix "${seamline_prefix}/../../.." ABSOLUTE)
  add_library(Seamline::sdk INTERFACE IMPORTED)
  set_target_properties(Seamline::sdk PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${seamline_prefix}/include" INTERFACE_COMPILE_FEATURES cxx_std_20)
  add_executable(Seamline::seamline IMPORTED)
  set_target_properties(Seamline::seamline PROPERTIES IMPORTED_LOCATION "${seamline_prefix}/bin/seamline")
  include("${CMAKE_CURRENT_LIST_DIR}/SeamlineGeometry.cmake")
  unset(seamline_prefix)
endif()
include("${CMAKE_CURRENT_LIST_DIR}/SeamlineAdapters.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/SeamlinePlugin.cmake")

foreach(component IN LISTS Seamline_FIND_COMPONENTS)
  if(TARGET Seamline::${component})
    set(Seamline_${component}_FOUND TRUE)
  elseif(Seamline_FIND_REQUIRED_${component})
    set(Seamline_FOUND FALSE)
    set(Seamline_NOT_FOUND_MESSAGE "The component '${component}' is missing. On Debian, 'eigen' needs the package \
libeigen3-dev, and 'openmesh' needs libopenmesh-dev.")
  endif()
endforeach()
